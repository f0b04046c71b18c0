/** Seeded Monte Carlo: the same filters on many simulations of one scenario. */
import { randomSource } from '#shared/base/numerics/gaussian';
import { meanWithInterval, type Estimate } from '#shared/base/numerics/mean-interval';
import { median } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import { distinct, warning, type Problem } from '#shared/base/problems/problem';
import { columnsDataset } from '#shared/data/reading/columns';
import type { Model } from '#shared/model/files/definition';
import { own, type ModelSettings } from '#shared/model/files/model-settings';
import { defaultScenario, inScenario } from '#shared/model/files/scenario';
import type { System } from '#shared/model/system/system';
import type { Profile } from '#shared/profile/profile';
import { prepareRun, requireBound } from '../binding/prepare-run';
import {
  filterLabels,
  MOST_SEED,
  withKind,
  type FilterRequest,
  type FilterSettings,
} from '../filters/filter-settings';
import { sensorErrors, type SensorError } from '../runs/estimation';
import { runFilter, type FilterSummary } from '../runs/run-filter';
import { simulateScenario } from '../runs/simulate';

export interface CompareOptions {
  profile?: Profile;
  settings: ModelSettings;
  filters: readonly FilterRequest[];
  runs: number;
  /** Of the first run; the others follow it. */
  seed?: number;
  durationS?: number;
  uncertain?: boolean;
  scoreFromS?: number;
}

/** Means are over the runs whose numbers did not break down. */
export interface ComparedFilter {
  label: string;
  filter: FilterSettings;
  states: {
    name: string;
    unit: string | null;
    rmse: Estimate | null;
    medianRmse: number | null;
    rmseByRun: (number | null)[];
  }[];
  nis: Estimate | null;
  nees: Estimate | null;
  expectedNees: number;
  diverged: number;
  microsecondsPerStep: number;
}

export interface Comparison {
  scenario: string | null;
  seeds: number[];
  filters: ComparedFilter[];
  /** What each sensor that measures a state directly achieves alone. */
  sensors: (Omit<SensorError, 'rmse'> & { rmse: Estimate | null })[];
  problems: Problem[];
}

/** Apart from the streams of the simulation and the PF. */
const START_STREAM = 2;

/** Each state starts off by a draw of its own deviation, unless the user set where it starts. */
function withDrawnStart(system: System, { initial }: ModelSettings, seed: number): System {
  const { gaussian } = randomSource(seed, START_STREAM);
  const states = system.states.map((state) => {
    const error = state.initialStd * gaussian();
    const kept = own(initial, state.name) !== undefined || !state.declared;
    return kept
      ? state
      : {
          ...state,
          initial: state.positive ? state.initial * Math.exp(error) : state.initial + error,
        };
  });
  return { ...system, states };
}

function summarise(runs: FilterSummary[]): ComparedFilter {
  const [{ label, filter, expectedNees }] = runs;
  const whole = runs.filter(({ divergence }) => !divergence?.stopped);
  const estimates = ({ states, outputs }: FilterSummary): FilterSummary['states'] => [
    ...states,
    ...outputs,
  ];
  const states = estimates(runs[0]).map(({ name, unit }, i) => {
    const rmseByRun = runs.map((run) => (whole.includes(run) ? estimates(run)[i].rmse : null));
    const rmse = meanWithInterval(rmseByRun);
    return {
      name,
      unit,
      rmse,
      medianRmse: rmse && median(rmseByRun.map((value) => value ?? NaN)),
      rmseByRun,
    };
  });
  return {
    label,
    filter,
    states,
    nis: meanWithInterval(whole.map(({ nis }) => nis)),
    nees: meanWithInterval(whole.map(({ nees }) => nees)),
    expectedNees,
    diverged: runs.filter(({ divergence }) => divergence).length,
    microsecondsPerStep: median(runs.map(({ microsecondsPerStep }) => microsecondsPerStep)),
  };
}

export function compare(
  model: Model,
  options: CompareOptions,
  onProgress?: (done: number, label: string) => void,
): Comparison {
  const { profile, settings, runs, durationS, uncertain, scoreFromS } = options;
  if (options.filters.length === 0)
    throw new InputError('noFilter', 'There is no filter to compare.');
  const { scenario = defaultScenario(model), parameter, estimated } = settings;
  const definition = inScenario(model, scenario);
  const seeds = Array.from(
    { length: runs },
    (_, run) => ((options.seed ?? 1) + run) % (MOST_SEED + 1),
  );
  const problems: Problem[] = [];
  const results = seeds.map((seed, run) => {
    const simulation = simulateScenario(model, {
      profile,
      settings: { scenario, parameter, estimated },
      seed,
      durationS,
      uncertain,
    });
    const dataset = columnsDataset(simulation, 'simulated');
    const prepared = prepareRun(definition, dataset, { profile, settings });
    requireBound(prepared, dataset, settings.without);
    problems.push(...prepared.problems);
    const system = withDrawnStart(prepared.system, settings, seed);
    const filters = options.filters.map((filter) => withKind(filter, system));
    const summaries = filterLabels(filters).map((label, i) => {
      const report = (done: number): void =>
        onProgress?.(
          (run + (i + done) / filters.length) / runs,
          `Run ${run + 1} of ${runs}: ${label}`,
        );
      return runFilter(
        system,
        prepared.data,
        { ...filters[i], seed },
        { label, scoreFromS, onProgress: report },
      ).summary;
    });
    return { summaries, sensors: sensorErrors(prepared, scoreFromS) };
  });

  const filters = options.filters.map((_, i) =>
    summarise(results.map(({ summaries }) => summaries[i])),
  );
  filters.forEach(({ diverged }, i) => {
    const run = results.findIndex(({ summaries }) => summaries[i].divergence);
    if (run >= 0)
      problems.push(
        warning(
          'diverged',
          `In ${diverged} of ${runs} runs, as with seed ${seeds[run]}: ${results[run].summaries[i].consistency.message}`,
        ),
      );
  });
  const sensors = results[0].sensors.map((sensor, i) => ({
    ...sensor,
    rmse: meanWithInterval(results.map((each) => each.sensors[i].rmse)),
  }));
  return { scenario: scenario ?? null, seeds, filters, sensors, problems: distinct(problems) };
}
