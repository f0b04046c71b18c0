/** The clock of even samples that were stamped on time, where a long step is a loss. */
import { inBlocks } from '#shared/base/numerics/in-blocks';
import { median, moments, quantile } from '#shared/base/numerics/statistics';
import { mergedRows, shareOf, stretchesOf, type Clock } from './clock';

export interface EvenSteps {
  gaps: number[];
  /** Nearly every step is a whole number of periods. */
  whole: boolean;
}

/** A step is a gap beyond this many deviations of the others. */
const GAP_DEVIATIONS = 4;
const DEVIATION_PER_MAD = 1.4826;

/** Rows on each side of a jittered step that show whether the lateness stays. */
const WITNESSES = 4;

/** A late sample is no gap if those after it make up the time. */
function findGaps(
  { stamps, slots }: Clock,
  period: number,
  tolerance: number,
  jittered: boolean,
): number[] {
  const lateness = (from: number, to: number): number =>
    stamps[to] - stamps[from] - (slots(to) - slots(from)) * period;
  const least = (row: number, from: number, to: number): number =>
    Math.min(...Array.from({ length: to - from }, (_, k) => lateness(row, from + k)));
  const gaps: number[] = [];
  for (let i = 1; i < stamps.length; i++) {
    const late = lateness(i - 1, i);
    if (!(late > (jittered ? tolerance / 2 : tolerance))) continue;
    // Lateness counts from the most punctual recent row.
    const lead = jittered ? -least(i - 1, Math.max(gaps.at(-1) ?? 0, i - WITNESSES), i) : 0;
    const stays = (row: number): boolean => lateness(i - 1, row) + lead > tolerance;
    // A backlog is read faster than it was sampled, and clears within its own length.
    const drains = (row: number): boolean =>
      row - i < 64 || lateness(i, row) < -0.25 * (row - i) * period;
    const end = Math.min(stamps.length, i + Math.ceil((2 * late) / period) + 2);
    let j = i;
    while (j < end && stays(j) && drains(j)) j++;
    if (j === end || stays(j)) gaps.push(i);
  }
  return gaps;
}

export function findLosses(clock: Clock, steps: readonly number[]): EvenSteps {
  const usual = median(steps.filter((step) => step > 0));
  const offWhole = (step: number): number =>
    Math.abs(step / usual - Math.max(1, Math.round(step / usual)));
  const whole = shareOf(steps, (step) => offWhole(step) < 0.25) >= 0.9;
  if (whole) {
    const period = moments(steps.filter((step) => Math.round(step / usual) === 1)).mean;
    return { gaps: findGaps(clock, period, period / 2, false), whole };
  }
  // Whole milliseconds at 600 Hz step by 1 and 2, so the median is far from the mean.
  let period = moments(steps.filter((step) => step <= 2 * usual)).mean;
  const spread = (count: number): number =>
    median(
      steps.slice(1).map((step, i) => Math.abs(step + (count - 1) * steps[i] - count * period)),
    );
  // The jitter of stamps cancels from step to step. That of the sampling itself adds up.
  const jittered = spread(2) < 1.25 * spread(1);
  const wander = jittered ? 0 : GAP_DEVIATIONS * DEVIATION_PER_MAD * spread(1);
  let gaps: number[] = [];
  for (let round = 0; round < 3; round++) {
    gaps = findGaps(clock, period, Math.max(0.55 * period, wander), jittered);
    const rows = mergedRows(gaps, clock.breaks);
    const unbroken = stretchesOf(clock.stamps.length, rows).reduce(
      (total, [start, end]) => total + clock.slots(end - 1) - clock.slots(start),
      0,
    );
    period =
      (measureSteps(clock.stamps, rows).mean * (clock.stamps.length - rows.length - 1)) /
        unbroken || period;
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
