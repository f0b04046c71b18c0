import type { TimedColumns } from '#shared/data/reading/columns';
import type { Estimation } from './estimation';

/** Each state and output, with its deviation as `<name>_std`. */
export function estimateColumns({ data, estimated, runs }: Estimation, run: number): TimedColumns {
  const { values = [], deviations = [] } = runs[run].estimates ?? {};
  const columns = estimated.flatMap(({ name, unit }, i) => [
    { name, unit, values: values[i] },
    { name: `${name}_std`, unit, values: deviations[i] },
  ]);
  return { timeS: data.timeline.timeS, columns };
}
