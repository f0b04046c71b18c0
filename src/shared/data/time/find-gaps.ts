import { median, quantile } from '#shared/base/numerics/statistics';
import { usualStep } from './repair-stamps';

/** Stamps against the count of samples that the device took, lost ones included. */
export interface Clock {
  stamps: Float64Array;
  slots(row: number): number;
}

export interface Pace {
  /** A first estimate of the sample period. */
  period: number;
  /** Stamps come in bunches, as from USB or a coarse clock, so single steps say little. */
  bunched: boolean;
  /** The usual time from one bunch to the next. */
  bunchStep: number;
}

const WINDOWS = 200;
const BUNCHES_PER_WINDOW = 16;
/** A step is short below this share of a period; this share of short steps makes bunches. */
const SHORT_STEP = 0.25;
const BUNCHED_SHARE = 0.15;
const LEAST_BUNCHES = 8;

/** The median pace over windows of several bunches, which neither bunching nor a gap can move. */
export function findPace({ stamps, slots }: Clock): Pace {
  const last = stamps.length - 1;
  const over = (rows: number): number => {
    const length = Math.max(1, Math.min(Math.round(rows), last));
    const starts = Array.from({ length: WINDOWS }, (_, k) =>
      Math.round((k * (last - length)) / (WINDOWS - 1)),
    );
    return median(
      starts.map((i) => (stamps[i + length] - stamps[i]) / (slots(i + length) - slots(i))),
    );
  };
  const rough = over(last / 8) || over(last);
  const long: number[] = [];
  const looked = Math.min(last, 100_000);
  for (let i = 1; i <= looked; i++) {
    const step = stamps[i] - stamps[i - 1];
    if (step >= SHORT_STEP * rough) long.push(step);
  }
  if (long.length > (1 - BUNCHED_SHARE) * looked || !formBunches(stamps, looked, rough, long)) {
    const step = usualStep(stamps);
    // Whole milliseconds at 600 Hz step by 1 and 2: the median would be far from the mean.
    const mean = over(Math.min(last / 8, BUNCHES_PER_WINDOW)) || step;
    return {
      period: Math.abs(mean / step - 1) < 0.5 ? mean : step,
      bunched: false,
      bunchStep: step,
    };
  }
  const window = Math.min(last / 2, (BUNCHES_PER_WINDOW * looked) / Math.max(1, long.length));
  return { period: over(window) || rough, bunched: true, bunchStep: quantile(long, 0.75) || rough };
}

/**
 * Many short steps also come from an even clock with a few very long gaps, and from samples that
 * really were uneven. Bunches have stamps that repeat, or that nearly do between regular steps.
 */
function formBunches(stamps: Float64Array, looked: number, rough: number, long: number[]): boolean {
  const steps = Array.from({ length: looked }, (_, i) => stamps[i + 1] - stamps[i]);
  if (quantile(steps, 0.1) === 0) return true;
  const regular = long.length >= LEAST_BUNCHES && quantile(long, 0.8) < 2.5 * quantile(long, 0.2);
  return regular && quantile(steps, 0.3) < SHORT_STEP * rough * 0.6;
}

/**
 * The rows that follow a gap. A late sample is no gap if those after it make up the time, as
 * they do when a busy computer reads its backlog. `slack` is lateness that never counts.
 */
export function findGaps({ stamps, slots }: Clock, pace: Pace, slack: number): number[] {
  const { period, bunched, bunchStep } = pace;
  const tolerance = Math.max(slack, bunched ? 0.75 * bunchStep + period : 0.5 * period);
  const lateness = (from: number, to: number): number =>
    stamps[to] - stamps[from] - (slots(to) - slots(from)) * period;
  const bunchRows = bunched ? Math.ceil((2 * bunchStep) / period) : 0;
  const gaps: number[] = [];
  for (let i = 1; i < stamps.length; i++) {
    const late = lateness(i - 1, i);
    if (late <= tolerance) continue;
    // Lateness counts from the most punctual recent row, and a backlog clears within its length.
    let lead = 0;
    const earliest = Math.max(gaps.at(-1) ?? 0, i - 1 - bunchRows);
    for (let k = earliest; k < i - 1; k++) lead = Math.max(lead, lateness(k, i - 1));
    const end = Math.min(stamps.length, i + Math.ceil((2 * late) / period) + bunchRows + 2);
    let j = i;
    while (j < end && lateness(i - 1, j) + lead > tolerance) j++;
    if (j === end) gaps.push(i);
  }
  return gaps;
}

/**
 * Whether the gaps are only rounding. Whole milliseconds at 952 Hz step by 1, and by 2 at regular
 * intervals, where real losses would be irregular.
 */
export function areRounding(stamps: Float64Array, gaps: readonly number[]): boolean {
  const step = usualStep(stamps);
  const decades = Math.log10(step);
  if (
    gaps.length < LEAST_BUNCHES ||
    decades > 1e-3 ||
    Math.abs(decades - Math.round(decades)) > 1e-3
  )
    return false;
  const spacings = gaps.slice(1).map((row, k) => row - gaps[k]);
  const [least, usual, most] = [0.1, 0.5, 0.9].map((share) => quantile(spacings, share));
  return (
    most - least <= 1 + usual / 10 &&
    median(gaps.map((row) => stamps[row] - stamps[row - 1])) < 2.1 * step
  );
}
