import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '#shared/base/problems/input-error';
import { MOST_FILTERS } from '#shared/estimation/filters/filter-settings';
import { newSetup, type Setup } from '#shared/estimation/runs/setup';
import { DEFAULT_PROFILE } from '#shared/profile/built-in';
import { writeJson } from '../../files/write-whole';
import { filterRequests } from '../options/filter-options';
import { modelSettings, runRequest, SCORE_FROM_OPTION } from '../options/model-options';
import { withRunOptions, type RunFlags } from '../options/run-options';
import { lookup } from '../options/stored-arguments';
import { describeEstimate } from '../printing/describe-estimate';
import { checkOutputFile, printResult, runWithProgress } from '../printing/output';

interface Flags extends RunFlags {
  out?: string;
  scoreFrom?: number;
  setup?: string;
  saveSetup?: string;
}

/** So that a saved setup works from any folder. */
const portable = (name: string): string => (existsSync(name) ? resolve(name) : name);

/** A setup's span is that of its own data. */
function defaultsOf(
  { profile, durationS, seed, uncertain, span }: Setup,
  ownData: boolean,
): Partial<Flags> {
  return {
    profile,
    duration: durationS,
    seed,
    uncertain,
    ...(ownData && { from: span.fromS, to: span.toS }),
  };
}

async function run(
  givenModel: string | undefined,
  givenData: string | undefined,
  given: Flags,
  command: Command,
): Promise<void> {
  const setup = given.setup === undefined ? undefined : lookup.setup(given.setup);
  const flags = { ...(setup && defaultsOf(setup, givenData === undefined)), ...given };
  const model =
    givenModel ?? setup?.model ?? command.error("error: missing required argument 'model'");
  const path = givenData ?? (setup?.data ? lookup.dataPath(setup.data) : undefined);
  const { out, saveSetup, scoreFrom: scoreFromS } = flags;
  const filters = filterRequests(given, setup?.filters);
  if (out && filters.length > 1) command.error('error: --out takes the estimates of one filter');
  if (saveSetup && filters.length > MOST_FILTERS)
    command.error(`error: a setup holds at most ${MOST_FILTERS} filters`);
  for (const file of [out, saveSetup]) checkOutputFile(file, flags);

  const settings = modelSettings(flags, setup?.settings);
  const to = out ? { file: out } : undefined;
  const { report } = await runWithProgress('estimate', {
    ...runRequest(model, path, flags),
    settings,
    filters,
    scoreFromS,
    to,
  });
  const { runs, ...common } = report;
  if (runs.every(({ divergence }) => divergence?.stopped))
    throw new InputError('diverged', runs[0].consistency.message);
  if (saveSetup) {
    const choices = {
      model: portable(model),
      profile: portable(flags.profile ?? DEFAULT_PROFILE),
      data: path === undefined ? null : portable(path),
      span: { fromS: flags.from, toS: flags.to },
      durationS: flags.duration,
      seed: flags.seed,
      uncertain: flags.uncertain,
    };
    writeJson(
      saveSetup,
      newSetup(basename(saveSetup, '.json'), {
        ...choices,
        settings,
        filters: runs.map(({ filter }) => filter),
      }),
    );
  }
  const problems = [...report.problems, ...runs.flatMap((each) => each.problems)];
  const result = runs.length === 1 ? { ...common, ...runs[0], problems } : { ...report, problems };
  printResult(result, flags, () => describeEstimate(report) + (out ? `\n\nWrote ${out}.` : ''));
}

export function define(command: Command): void {
  command

    .option('--out <file>', 'a .csv file for the estimates')
    .option(...SCORE_FROM_OPTION)
    .option('--setup <file|name>', 'start from a saved setup')
    .option('--save-setup <file>', 'save this one');
  withRunOptions(command, '[model]').action(run);
}
