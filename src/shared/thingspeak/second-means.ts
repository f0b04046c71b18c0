import { moments } from '../numerics/statistics';

export interface Update {
  /** Since 1970. */
  second: number;
  /** NaN where a channel has no sample in that second. */
  values: number[];
}

/** The service keeps one update for each whole second, so each is the mean of its samples. */
export function secondMeans(
  timeS: Float64Array,
  columns: Float64Array[],
  startS: number,
): Update[] {
  const updates: Update[] = [];
  const secondOf = (row: number): number => Math.floor(startS + timeS[row] + 1e-6);
  for (let start = 0, end = 1; start < timeS.length; start = end++) {
    while (end < timeS.length && secondOf(end) === secondOf(start)) end++;
    const values = columns.map((column) => moments(column, start, end).mean);
    if (values.some(Number.isFinite)) updates.push({ second: secondOf(start), values });
  }
  return updates;
}
