/** Finds movement and spikes, by comparing short windows with the quiet ones. */
import { median, moments, quantile, sum } from '../numerics/statistics';

/** In deviations of the quiet noise: a restless sample, a jump between windows, and a spike. */
const RESTLESS = 5;
const JUMP = 8;
const SPIKE = 7;
/** A window with this share of restless samples is moving. */
const MOVING_SHARE = 0.15;

export interface Disturbances {
  /** One flag for each window. */
  moving: boolean[];
  /** Rows of the lone outliers in still windows. */
  spikes: number[];
  /** The level about each spike, and the factor by which the spikes raise the deviation. */
  levels: number[];
  inflation: number;
}

/** `floor` is the least deviation to assume, and `ceiling` more than any still sensor shows. */
export function findDisturbances(
  values: Float64Array,
  windowRows: number,
  floor: number,
  ceiling = Infinity,
): Disturbances {
  const count = Math.floor(values.length / windowRows);
  const windows = Array.from({ length: count }, (_, k) => {
    const [start, end] = [k * windowRows, k === count - 1 ? values.length : (k + 1) * windowRows];
    return { start, end, ...moments(values, start, end) };
  });
  const beyond = (k: number, limit: number): number[] => {
    const { start, end, mean, min, max } = windows[k];
    const rows: number[] = [];
    if (max - mean <= limit && mean - min <= limit) return rows;
    for (let i = start; i < end; i++) if (Math.abs(values[i] - mean) > limit) rows.push(i);
    return rows;
  };

  const deviations = windows.map(({ std }) => std);
  const quiet = Math.max(floor, quantile(deviations, 0.1));
  const restless = windows.map((window, k) => {
    const { start, end, std } = window;
    if (!(std > 2 * quiet)) return std > ceiling;
    // A lone spike drags the mean along, so a wide window is judged by its median.
    window.mean = median(values.subarray(start, end));
    return beyond(k, RESTLESS * quiet).length > MOVING_SHARE * (end - start) || quiet > ceiling;
  });
  const change = (k: number): number => Math.abs(windows[k]?.mean - windows[k - 1]?.mean);
  // A smooth signal that wanders changes more between windows than within one.
  const wander = 1.5 * median(windows.map((_, k) => change(k)));
  const jumps = (k: number): boolean => change(k) > JUMP * Math.max(quiet, wander);
  const moving = restless.map((flag, k) => flag || jumps(k) || jumps(k + 1));

  const usual = Math.max(floor, median(deviations.filter((_, k) => !moving[k])));
  const nearMovement = (k: number): boolean => moving[k - 1] || moving[k] || moving[k + 1];
  const spikes = windows.flatMap((_, k) => (nearMovement(k) ? [] : beyond(k, SPIKE * usual)));
  const levels = spikes.map((row) => {
    const { start, end } = windows[Math.min(count - 1, Math.floor(row / windowRows))];
    return median(values.subarray(start, end));
  });
  const excess = sum(spikes.map((row, k) => (values[row] - levels[k]) ** 2)) / values.length;
  return { moving, spikes, levels, inflation: Math.sqrt(1 + excess / usual ** 2) };
}

/** The longest run of still windows, with one window of margin from any movement. */
export function longestStillRun(moving: readonly boolean[]): { start: number; end: number } {
  let best = { start: 0, end: 0 };
  let start = 0;
  for (let k = 0; k <= moving.length; k++) {
    if (k < moving.length && !(moving[k - 1] || moving[k] || moving[k + 1])) continue;
    if (k - start > best.end - best.start) best = { start, end: k };
    start = k + 1;
  }
  return best;
}
