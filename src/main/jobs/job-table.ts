import { browse, convert, info } from './data-jobs';
import { importRecording, preview, simulateExample } from './import-jobs';
import { allan } from './noise-job';

/** All the long work. Views and commands run the same job, in a worker thread. */
export const JOBS = { info, browse, convert, allan, preview, importRecording, simulateExample };

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
