import { moments, quantile, sum } from '#shared/base/numerics/statistics';

import { frozenRuns } from '../../checks/dead-sensor';

export interface StillSpan {
  start: number;
  end: number;
  mean: number[];
  /** The standard error of each mean. */
  error: number[];
}

const WINDOW_S = 0.4;
const LEAST_WINDOW_ROWS = 10;
/** A still window's variance is within this ratio of the quiet ones'. */
const RESTLESS = 6;
/** A pose keeps this many windows after one is dropped at each end. */
const LEAST_WINDOWS = 1;

/** The spans in which three axes hold their level. It needs no unit, so raw counts will do. */
export function stillSpans(axes: readonly Float64Array[], rateHz = 100): StillSpan[] {
  const size = Math.max(LEAST_WINDOW_ROWS, Math.round(WINDOW_S * rateHz));
  const windows = Array.from({ length: Math.floor(axes[0].length / size) }, (_, k) =>
    axes.map((values) => moments(values, k * size, (k + 1) * size)),
  );
  const variances = windows.map((window) => sum(window.map(({ std }) => std * std)));
  // A sensor that has stopped is not at rest.
  for (const { start, end } of frozenRuns(axes))
    variances.fill(NaN, Math.floor(start / size), Math.ceil(end / size));
  const whole = sum(axes.map((values) => moments(values).std ** 2));
  // Coarse rounding can make the quiet windows perfectly flat.
  const limit = Math.max(RESTLESS * quantile(variances, 0.1), 1e-7 * whole);
  const joins = (k: number): boolean =>
    sum(windows[k].map(({ mean }, axis) => (mean - windows[k - 1][axis].mean) ** 2)) <= limit;

  const spans: StillSpan[] = [];
  for (let first = 0, last = 0; first < windows.length; first = last = last + 1) {
    if (!(variances[first] <= limit)) continue;
    while (variances[last + 1] <= limit && joins(last + 1)) last++;
    if (last - first - 1 < LEAST_WINDOWS) continue;
    const [start, end] = [Math.round((first + 0.5) * size), Math.round((last + 0.5) * size)];
    const levels = axes.map((values) => moments(values, start, end));
    spans.push({
      start,
      end,
      mean: levels.map(({ mean }) => mean),
      error: levels.map(({ std, count }) => std / Math.sqrt(count)),
    });
  }
  return spans;
}
