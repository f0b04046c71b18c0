/** The clock of even samples that were stamped on time, where a long step is a loss. */
import { inBlocks } from '#shared/base/numerics/in-blocks';
import { median, moments, quantile } from '#shared/base/numerics/statistics';
import { shareOf, stretchesOf, type Clock } from './clock';

export interface EvenSteps {
  gaps: number[];
  /** Nearly every step is a whole number of periods. */
  whole: boolean;
}

/** A step is a gap beyond this many deviations of the others. */
const GAP_DEVIATIONS = 4;
const DEVIATION_PER_MAD = 1.4826;

/** A late sample is no gap if those after it make up the time. */
export function findLosses({ stamps, slots }: Clock, steps: readonly number[]): EvenSteps {
  const usual = median(steps.filter((step) => step > 0));
  const offWhole = (step: number): number =>
    Math.abs(step / usual - Math.max(1, Math.round(step / usual)));
  const whole = shareOf(steps, (step) => offWhole(step) < 0.25) >= 0.9;
  // Whole milliseconds at 600 Hz step by 1 and 2, so the median is far from the mean.
  const period = moments(
    steps.filter((step) => (whole ? Math.round(step / usual) === 1 : step < 2 * usual)),
  ).mean;
  const deviation = DEVIATION_PER_MAD * median(steps.map((step) => Math.abs(step - period)));
  const tolerance = Math.max(0.5 * period, whole ? 0 : GAP_DEVIATIONS * deviation);
  const lateness = (from: number, to: number): number =>
    stamps[to] - stamps[from] - (slots(to) - slots(from)) * period;
  const gaps: number[] = [];
  for (let i = 1; i < stamps.length; i++) {
    const late = lateness(i - 1, i);
    if (!(late > tolerance)) continue;
    // A backlog is read faster than it was sampled, and clears within its own length.
    const end = Math.min(stamps.length, i + Math.ceil((2 * late) / period) + 2);
    let j = i;
    while (
      j < end &&
      lateness(i - 1, j) > tolerance &&
      lateness(i, j) <= tolerance + (j - i) * 0.05 * period &&
      (j - i < 64 || lateness(i, j) < -0.25 * (j - i) * period)
    )
      j++;
    if (j === end || lateness(i - 1, j) > tolerance) gaps.push(i);
  }
  return { gaps, whole };
}

export function measureSteps(
  stamps: Float64Array,
  breaks: readonly number[],
): { mean: number; std: number } {
  const stretches = stretchesOf(stamps.length, breaks);
  const span = stretches.reduce(
    (total, [start, end]) => total + (stamps[end - 1] - stamps[start]),
    0,
  );
  const count = stamps.length - stretches.length;
  const mean = span / count;
  let squares = 0;
  for (const [start, end] of stretches) {
    inBlocks(start + 1, end, (from, to) => {
      let part = 0;
      for (let i = from; i < to; i++) part += (stamps[i] - stamps[i - 1] - mean) ** 2;
      squares += part;
    });
  }
  return { mean, std: Math.sqrt(squares / count) };
}

const LEAST_SKIPS = 8;

/** The rows between long steps, if those come at regular intervals, as no real losses do. Else NaN. */
export function regularSpacing(gaps: readonly number[]): number {
  const spacings = gaps.slice(1).map((row, k) => row - gaps[k]);
  const [least, usual, most] = [0.1, 0.5, 0.9].map((share) => quantile(spacings, share));
  return gaps.length >= LEAST_SKIPS && most - least <= 1 + usual / 10 ? usual : NaN;
}

/** So many like gaps, each after as few rows as the last, are a slower rate. */
const SLOWER_RUN = 12;

export function hasSlowerRun(
  { stamps }: Clock,
  gaps: readonly number[],
  mostRows: number,
): boolean {
  const lengthOf = (k: number): number => stamps[gaps[k]] - stamps[gaps[k] - 1];
  let first = 0;
  return gaps.some((row, k) => {
    if (!(row - gaps[k - 1] <= mostRows && Math.abs(lengthOf(k) / lengthOf(first) - 1) < 0.3))
      first = k;
    return k - first + 1 >= SLOWER_RUN;
  });
}

/** Among uneven steps, only one that dwarfs all its neighbours is a gap. */
const HOLE = { ratio: 50, neighbours: 20 };

export function findHoles(stamps: Float64Array): number[] {
  const step = (row: number): number => stamps[row] - stamps[row - 1] || 0;
  const holes: number[] = [];
  for (let row = 1; row < stamps.length && stamps.length > HOLE.neighbours; row++) {
    const limit = step(row) / HOLE.ratio;
    let [k, moves] = [1, false];
    for (; k <= HOLE.neighbours && step(row - k) < limit && step(row + k) < limit; k++)
      moves ||= step(row - k) + step(row + k) > 0;
    if (k > HOLE.neighbours && moves) holes.push(row);
  }
  return holes;
}
