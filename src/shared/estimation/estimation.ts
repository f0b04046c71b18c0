/** Several filters on the same data. */
import type { Signal, System } from '../model/system';
import { filterLabels, type FilterSettings } from './filter-settings';
import type { ModelData } from './model-data';
import type { Prepared } from './prepare-run';
import { runFilter, type FilterRun, type RunOptions } from './run-filter';
import { Tracker } from './tracker';

/** Plain data, which can leave the thread that made it. */
export interface Estimation {
  data: ModelData;
  /** The states, then the outputs. */
  estimated: Signal[];
  stateCount: number;
  /** `state` is the index of the one that it measures directly, or −1. */
  measurements: (Signal & { state: number })[];
  runs: FilterRun[];
}

function measuredState({ equations }: System, index: number): number {
  const equation = equations.measurements[index];
  return Number((equation.kind === 'variable' && /^x\[(\d+)/.exec(equation.name)?.[1]) || -1);
}

export function estimate(
  { system, data }: Prepared,
  filters: readonly FilterSettings[],
  options: Pick<RunOptions, 'keep' | 'scoreFromS'>,
  onProgress?: (done: number, label: string) => void,
): Estimation {
  // Settings that cannot run are refused before any long work.
  for (const filter of filters) new Tracker(system, filter);
  const labels = filterLabels(filters);
  const runs = filters.map((filter, i) =>
    runFilter(system, data, filter, {
      ...options,
      label: labels[i],
      onProgress: (done) => onProgress?.((i + done) / filters.length, labels[i]),
    }),
  );
  const plain = ({ name, unit, period }: Signal): Signal => ({ name, unit, period });
  return {
    data,
    estimated: [...system.states, ...system.outputs].map(plain),
    stateCount: system.states.length,
    measurements: system.measurements.map((each, i) => ({
      ...plain(each),
      state: measuredState(system, i),
    })),
    runs,
  };
}
