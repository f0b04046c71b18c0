/** Decides from evidence what kind of clock a log has, and gives the times that follow from it. */
import { median, quantile } from '#shared/base/numerics/statistics';
import type { ClockKind } from '../../meaning/settings';
import { mergedRows, paceOver, pacesOver, shareOf, someSteps, type Clock } from './clock';
import { findHoles, findLosses, hasSlowerRun, measureSteps, regularSpacing } from './even-steps';
import { fitLowerEdge, type Edge } from './lower-edge';

export interface ClockHints {
  /** The user's word. */
  kind?: ClockKind;
  /** Times of arrival at the computer, which are never as even as the samples were. */
  arrivals?: boolean;
  /** The stamps' unit in seconds. Stamps that step by it, or by a tenth, may be rounded to that. */
  unitS?: number;
  /** The stamps are those of the nearest rows of a faster clock. */
  rounded?: boolean;
  /** Rows that follow a known loss. */
  lossRows?: readonly number[];
}

export interface ClockReading {
  kind: ClockKind;
  period: number;
  times: Float64Array;
  gaps: number[];
  /** RMS of the steps about the period, as a share of it; null where the times are fitted. */
  jitter: number | null;
  /** The most by which a fitted time is before its stamp. */
  longestDelay: number;
  /** The stamps are fitted because they are coarse, not because they are late. */
  rounded?: boolean;
  /** The least and the greatest rate, where it changes. */
  ratesHz?: [number, number];
}

/** USB and Bluetooth adapters hold data back for up to about this long. */
const ARRIVAL_SLACK_S = 0.1;
/** Beyond this wait, samples that are stamped at least this far apart were taken in bursts, not held back. */
const BURSTS = { waitS: 2, stepS: 0.005 };
const BUNCHES_PER_BLOCK = 8;
const LEAST_BLOCK_ROWS = 64;
/** Fewer blocks cannot tell a flat edge from a random walk. */
const LEAST_BLOCKS = 6;
/** This share of regular long steps is a coarse clock's, whatever its tick. */
const COARSE_SHARE = 0.12;
const MOST_JITTER = 0.35;
/** The least change of rate that counts, beyond this many deviations of a window's mean. */
const RATE_CHANGE = { share: 0.06, deviations: 5 };

/** The mean step over the shortest windows that agree with longer ones, which neither bunches nor a few gaps move. */
function findPace(clock: Clock, steps: number[]): number {
  const rows = clock.stamps.length;
  const overall =
    paceOver(clock, rows / 8) || paceOver(clock, rows) || median(steps.filter(Boolean));
  for (let window = 32; 4 * window < rows / 2; window *= 4) {
    const [short, long] = [paceOver(clock, window), paceOver(clock, 4 * window)];
    if (!(Math.abs(short / long - 1) < 0.1)) continue;
    const withinBunch =
      overall > 3 * long && median(steps.filter((step) => step > overall)) < BURSTS.waitS;
    return withinBunch ? overall : long;
  }
  return overall;
}

function tryLate(clock: Clock, steps: number[], { kind, arrivals }: ClockHints): Edge | null {
  const pace = findPace(clock, steps);
  const short = shareOf(steps, (step) => step < 0.5 * pace);
  const certain = kind === 'late' || arrivals;
  if (!(pace > 0) || (short === 0 && !certain)) return null;
  const waitS = median(steps.filter((step) => step > pace));
  if (!certain && short > 0.5 && waitS > BURSTS.waitS && median(steps) >= BURSTS.stepS) return null;

  const bunchRows = 1 / Math.max(1 - short, 1 / steps.length);
  const wanted = Math.max(LEAST_BLOCK_ROWS, BUNCHES_PER_BLOCK * bunchRows);
  const blockRows = Math.ceil(
    Math.max(Math.min(wanted, clock.stamps.length / LEAST_BLOCKS - 1), 2 * bunchRows, 16),
  );
  // Bunches show the edge only to within a period.
  const leastStep = Math.max((short > 0.15 ? 1.5 : 0.6) * pace, arrivals ? ARRIVAL_SLACK_S : 0);
  const bunched = shareOf(steps, (step) => step < 0.2 * pace) >= 0.4;
  const passes = (edge: Edge): boolean => {
    const enough = edge.blocks >= LEAST_BLOCKS && blockRows >= LEAST_BLOCK_ROWS;
    const shown = arrivals || (edge.flat && (enough || bunched));
    return shown && edge.explains && !hasSlowerRun(clock, edge.gaps, Math.ceil(2 * bunchRows));
  };
  const wide = fitLowerEdge(clock, pace, blockRows, leastStep);
  const fits = passes(wide);
  // Where whole bunches are often lost, only short blocks are mostly free of a loss.
  if (bunched && (!fits || wide.tolerance > leastStep || wide.gaps.length > 0)) {
    const narrow = fitLowerEdge(clock, pace, Math.ceil(2 * bunchRows), leastStep);
    const sharp =
      narrow.flat && narrow.tolerance < Math.max(1.01 * leastStep, bunchRows * pace * 0.75);
    if (
      sharp &&
      passes(narrow) &&
      (!fits || narrow.tolerance <= Math.max(leastStep, wide.tolerance / 2))
    )
      return narrow;
  }
  return fits || kind === 'late' ? wide : null;
}

/** Whole milliseconds at 952 Hz step by 1, and by 2 at regular intervals. */
function tryRounded(
  clock: Clock,
  steps: number[],
  { unitS = 1, rounded }: ClockHints,
): Edge | null {
  const { stamps } = clock;
  const tick = quantile(steps.filter(Boolean), 0.05);
  const long = shareOf(steps, (step) => step > 1.4 * tick);
  if (!(long > 0) || shareOf(steps, (step) => step > 2.3 * tick) > 0.02) return null;
  const decades = Math.log10(tick / unitS);
  const decimal = decades < 1e-3 && Math.abs(decades - Math.round(decades)) < 1e-3;
  if (!decimal && !rounded && long < COARSE_SHARE) return null;
  const rarer: number[] = [];
  for (let i = 1; i < stamps.length; i++)
    if (stamps[i] - stamps[i - 1] > 1.4 * tick !== long > 0.5) rarer.push(i);
  const spacing = regularSpacing(rarer);
  if (Number.isNaN(spacing)) return null;
  const blockRows = Math.ceil(Math.max(16, 2 * spacing));
  const pace = paceOver(clock, 4 * blockRows);
  const edge = fitLowerEdge(clock, pace, blockRows, 0.7 * pace);
  return edge.explains && edge.longestDelay <= 2 * tick ? edge : null;
}

/** The slowest and the fastest pace of windows between the gaps, if they differ. */
function changedRates(clock: Clock, gaps: number[], jitter: number): [number, number] | undefined {
  const windowRows = Math.max(32, clock.stamps.length / 200, (30 * jitter) ** 2);
  const paces = pacesOver({ ...clock, breaks: gaps }, windowRows);
  const [least, most] = [0.02, 0.98].map((share) => quantile(paces, share));
  return least > 0 &&
    most / least > 1 + RATE_CHANGE.share + (RATE_CHANGE.deviations * jitter) / Math.sqrt(windowRows)
    ? [1 / most, 1 / least]
    : undefined;
}

/** Rows that arrived together were measured one after another. */
function spreadArrivals(stamps: Float64Array, period: number): Float64Array {
  const times = stamps.slice();
  for (let start = 0, end = 1; start < times.length; start = end++) {
    while (stamps[end] === stamps[start]) end++;
    const step = Math.min(
      period,
      (stamps[start] - (stamps[start - 1] ?? -Infinity)) / (end - start),
    );
    for (let i = start; i < end; i++) times[i] -= (end - 1 - i) * step;
  }
  return times;
}

export function classifyClock(clock: Clock, hints: ClockHints = {}): ClockReading {
  const { kind, arrivals, lossRows = [] } = hints;
  const { stamps, breaks } = clock;
  const steps = someSteps(clock);
  if (!kind || kind === 'late') {
    const rounded = arrivals ? null : tryRounded(clock, steps, hints);
    const edge = rounded ?? tryLate(clock, steps, hints);
    if (edge) return { ...edge, kind: 'late', jitter: null, rounded: rounded !== null };
  }
  const asWritten = (own: ClockKind, gaps: number[]): ClockReading & { jitter: number } => {
    const { mean, std } = measureSteps(stamps, mergedRows(gaps, breaks, lossRows));
    return { kind: own, period: mean, times: stamps, gaps, jitter: std / mean, longestDelay: 0 };
  };
  const { gaps, whole } = findLosses(clock, steps);
  const even = asWritten('even', gaps);
  // The steps within bunches are no sample period, however alike they are.
  const gapsS = stamps[stamps.length - 1] - stamps[0] - even.period * stamps.length;
  const inBunches =
    even.period < BURSTS.stepS &&
    gapsS > 3 * even.period * stamps.length &&
    gapsS < BURSTS.waitS * gaps.length &&
    gaps.length > LEAST_BLOCKS;
  const fits =
    !inBunches && (whole || (even.jitter <= MOST_JITTER && gaps.length <= 0.1 * stamps.length));
  const steady = (): boolean =>
    !hasSlowerRun(clock, gaps, 1) &&
    !changedRates(clock, mergedRows(gaps, breaks), Math.min(even.jitter, 0.2));
  if (kind === 'even' || (!kind && !arrivals && fits && steady())) return even;

  const holes = findHoles(stamps);
  const uneven = asWritten('uneven', holes);
  return {
    ...uneven,
    times: arrivals ? spreadArrivals(stamps, uneven.period) : stamps,
    ratesHz: changedRates(clock, mergedRows(holes, breaks), 0.2),
  };
}
