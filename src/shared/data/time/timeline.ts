import { formatCount } from '#shared/base/format';
import { inBlocks } from '#shared/base/numerics/in-blocks';
import { those, warning, type Problem } from '#shared/base/problems/problem';
import { areRounding, findGaps, findPace, type Clock } from './find-gaps';
import { outageLengthS, type Outage } from './outages';
import { repairStamps, type Bridge } from './repair-stamps';
import { fitUniformClock } from './uniform-clock';

export interface Timeline {
  /** Where the rate came from, for people. */
  basis: string;
  rateHz: number;
  /** Seconds from the first row; never decreasing. */
  timeS: Float64Array;
  /** The device's own stamps, where they bunch and `timeS` is an even clock fitted to them. */
  stampedS?: Float64Array;
  /** Rows that follow a gap. */
  breaks: number[];
  /** RMS of the steps about the period, as a share of it; null where the steps are not known. */
  jitter: number | null;
  problems: Problem[];
}

/** Samples known to be lost just before a row, from a counter or from damaged lines. */
export type Losses = readonly (readonly [row: number, samples: number])[];

export interface Stamps {
  basis: string;
  values: Float64Array;
  secondsPerUnit: number;
  /** Values at which the clock may overflow. */
  moduli: readonly number[];
  /** Times of arrival at the computer, which are never as even as the samples were. */
  arrivals: boolean;
}

/** USB and Bluetooth adapters hold data back for up to about this long. */
const ARRIVAL_SLACK_S = 0.1;

function slotsOf(rows: number, losses: Losses): Clock['slots'] {
  if (losses.length === 0) return (row) => row;
  const slots = new Float64Array(rows);
  for (const [row, samples] of losses) slots[row] += samples;
  for (let i = 1; i < rows; i++) slots[i] += slots[i - 1] + 1;
  return (row) => slots[row];
}

function merged(...lists: (readonly number[])[]): number[] {
  return [...new Set(lists.flat())].sort((a, b) => a - b);
}

export function timelineOfRate(
  rows: number,
  rateHz: number,
  losses: Losses,
  basis: string,
): Timeline {
  const slots = slotsOf(rows, losses);
  const timeS = new Float64Array(rows);
  for (let row = 0; row < rows; row++) timeS[row] = slots(row) / rateHz;
  const breaks = merged(losses.map(([row]) => row));
  return { basis, rateHz, timeS, breaks, jitter: null, problems: [] };
}

/** Null if the stamps never advance. `counted` losses are certain; `suspected` ones are not. */
export function timelineOfStamps(
  { basis, values, secondsPerUnit, moduli, arrivals }: Stamps,
  counted: Losses,
  suspected: Losses,
  outages: readonly Outage[] = [],
  arrivalS: Float64Array | null = null,
): Timeline | null {
  const bridges = outages.map((outage): Bridge => [
    outage.row,
    (own) => outageLengthS(outage, own * secondsPerUnit) / secondsPerUnit,
  ]);
  const { stamps, resets, wraps, outliers, disordered } = arrivals
    ? { stamps: values, resets: [], wraps: 0, outliers: 0, disordered: 0 }
    : repairStamps(values, moduli, bridges, (row) =>
        arrivalS ? (arrivalS[row] - arrivalS[row - 1]) / secondsPerUnit : 0,
      );
  if (!(stamps[stamps.length - 1] > stamps[0])) return null;

  let clock: Clock = { stamps, slots: slotsOf(stamps.length, counted) };
  const pace = findPace(clock);
  // An exact clock shows for itself whether a damaged line cost a sample.
  const losses = (arrivals || pace.bunched) && counted.length === 0 ? suspected : counted;
  if (losses !== counted) clock = { stamps, slots: slotsOf(stamps.length, losses) };
  const late = findGaps(clock, pace, arrivals ? ARRIVAL_SLACK_S : 0);
  const rounded =
    !arrivals &&
    !pace.bunched &&
    areRounding(stamps, late) &&
    staysClose(clock, findGaps(clock, pace, 1.5 * pace.bunchStep), 2 * pace.bunchStep);
  const even = arrivals || pace.bunched || rounded;
  const gaps = merged(
    rounded ? findGaps(clock, pace, 1.5 * pace.bunchStep) : late,
    resets,
    outages.map(({ row }) => row),
  );
  const breaks = merged(
    gaps,
    losses.map(([row]) => row),
  );

  const steps = measureSteps(stamps, breaks);
  const { period, times } = even
    ? fitUniformClock(clock, gaps)
    : { period: steps.mean, times: stamps };
  if (!(period > 0)) return null;
  const stampedS = pace.bunched && !arrivals ? toSeconds(stamps, secondsPerUnit) : undefined;
  const problems = those([
    wraps > 0 &&
      warning(
        'clockWrapped',
        `The clock overflowed ${formatCount(wraps, 'time')} and was unwrapped.`,
      ),
    resets.length > 0 &&
      warning(
        'clockRestarted',
        `The clock started again ${formatCount(resets.length, 'time')}, first at row ` +
          `${formatCount(resets[0] + 1)}, as after a reset. Each restart is a gap${arrivalS ? ', timed by the computer' : ' of unknown length'}.`,
      ),
    outliers > 0 &&
      warning(
        'absurdStamps',
        `Ignored ${formatCount(outliers, 'missing or absurd time stamp')}; the samples were kept.`,
      ),
    disordered > 0 &&
      warning(
        'disorderedStamps',
        `${formatCount(disordered, 'time stamp')} went backwards, and took the time of the row before.`,
      ),
    rounded &&
      warning(
        'roundedStamps',
        'The stamps skip a count at regular intervals. That was taken as rounding, not as lost samples, and an even clock was fitted.',
      ),
    pace.bunched &&
      !arrivals &&
      warning('bunchedStamps', 'Time stamps repeat or bunch, so an even clock was fitted to them.'),
  ]);
  return {
    basis,
    rateHz: Number((1 / (period * secondsPerUnit)).toPrecision(10)),
    timeS: toSeconds(times, secondsPerUnit),
    stampedS,
    breaks,
    jitter: even ? null : steps.std / steps.mean,
    problems,
  };
}

/** From the first, and in place: a long record has no memory to spare. */
function toSeconds(times: Float64Array, secondsPerUnit: number): Float64Array {
  const origin = times[0];
  inBlocks(0, times.length, (from, to) => {
    for (let i = from; i < to; i++) times[i] = (times[i] - origin) * secondsPerUnit;
  });
  return times;
}

/** Whether an even clock keeps within `reach` of every stamp. */
function staysClose(clock: Clock, gaps: number[], reach: number): boolean {
  return fitUniformClock(clock, gaps).times.every(
    (time, row) => Math.abs(time - clock.stamps[row]) <= reach,
  );
}

function measureSteps(stamps: Float64Array, breaks: number[]): { mean: number; std: number } {
  const stretches = [0, ...breaks].map((start, k) => [start, breaks[k] ?? stamps.length]);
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

export interface Gap {
  startS: number;
  lengthS: number;
}

/** Each gap, from when the first missing sample was due. In `joined` rows, a slower part's samples do not end one. */
export function gapsOf({ timeS, breaks, rateHz }: Timeline, joined = false): Gap[] {
  const gaps: Gap[] = [];
  breaks.forEach((row, k) => {
    const goesOn = joined && breaks[k - 1] === row - 1;
    const startS = (goesOn ? gaps.pop()?.startS : undefined) ?? timeS[row - 1] + 1 / rateHz;
    gaps.push({ startS, lengthS: Math.max(0, timeS[row] - startS) });
  });
  return gaps;
}

/** The first row at or after a time. */
export function rowAt(timeS: Float64Array, seconds: number): number {
  let [low, high] = [0, timeS.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeS[middle] < seconds) low = middle + 1;
    else high = middle;
  }
  return low;
}
