import { browse, convert, info, type Report } from './data-jobs';
import { importRecording, preview, simulateExample } from './import-jobs';
import { reparse } from './reparse-job';
import { saveColumns } from './save-columns';

type Job<Input, Output> = (input: Input, report: Report) => Promise<Output>;

/** A job whose code is loaded when it runs, so that the others start sooner. */
function lazily<Module, Input, Output>(
  load: () => Promise<Module>,
  pick: (module: Module) => Job<Input, Output>,
): Job<Input, Output> {
  return async (input, report) => pick(await load())(input, report);
}

const noise = (): Promise<typeof import('./noise-job')> => import('./noise-job');
const models = (): Promise<typeof import('./model-jobs')> => import('./model-jobs');
const design = (): Promise<typeof import('./design-jobs')> => import('./design-jobs');
const live = (): Promise<typeof import('./live-jobs')> => import('./live-jobs');
const thingSpeak = (): Promise<typeof import('./thingspeak-jobs')> => import('./thingspeak-jobs');

/** All the long work. Views and commands run the same job, in a worker thread. */
export const JOBS = {
  info,
  browse,
  convert,
  preview,
  importRecording,
  simulateExample,
  reparse,
  saveColumns,
  pullThingSpeak: lazily(thingSpeak, (jobs) => jobs.pull),
  pushThingSpeak: lazily(thingSpeak, (jobs) => jobs.push),
  livePush: lazily(thingSpeak, (jobs) => jobs.pushLive),
  liveNoise: lazily(live, (jobs) => jobs.noise),
  liveEstimate: lazily(live, (jobs) => jobs.estimate),
  allan: lazily(noise, (jobs) => jobs.allan),
  characterise: lazily(
    () => import('./analysis-job'),
    (jobs) => jobs.characterise,
  ),
  checkModels: lazily(models, (jobs) => jobs.checkModels),
  previewRun: lazily(models, (jobs) => jobs.preview),
  simulate: lazily(models, (jobs) => jobs.simulate),
  estimate: lazily(models, (jobs) => jobs.estimate),
  tune: lazily(models, (jobs) => jobs.tune),
  sweep: lazily(models, (jobs) => jobs.sweep),
  compare: lazily(models, (jobs) => jobs.compare),
  steadyState: lazily(design, (jobs) => jobs.steadyState),
  codegen: lazily(design, (jobs) => jobs.codegen),
  orient: lazily(models, (jobs) => jobs.orient),
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
