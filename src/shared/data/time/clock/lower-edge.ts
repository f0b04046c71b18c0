/**
 * The clock of even samples that were stamped late. Delay only adds, so stamp − k·T has a flat
 * lower edge that it keeps coming back to. That edge steps up for good only where samples were lost.
 */
import { interpolate } from '#shared/base/numerics/polynomial';
import { median, quantile } from '#shared/base/numerics/statistics';
import { mergedRows, stretchesOf, type Clock, type Stretch } from './clock';

export interface Edge {
  period: number;
  times: Float64Array;
  gaps: number[];
  /** The edge stays put from block to block, and each delay comes of one wait. */
  flat: boolean;
  /** Waits account for every sample's delay, and the rate holds. */
  explains: boolean;
  blocks: number;
  /** The least step of the edge that counts as a gap. */
  tolerance: number;
  longestDelay: number;
}

/** The most punctual row of a block. `lateness` is stamp − k·T. */
interface Low {
  row: number;
  lateness: number;
  range: number;
  longestStep: number;
}

/** A random walk's edge moves by over a third of its range, and its range is several steps. */
const FLAT = { shareOfRange: 0.25, shareOfPeriod: 0.25, waitsPerRange: 2 };
/** Blocks on each side that must confirm a step of the edge. */
const WITNESS_BLOCKS = 4;
const LEAST_WITNESSES = 4;
/** A rate that moves by more than this has changed. */
const MOST_WANDER = 0.15;
/** A backlog that is read this much faster than it was sampled needs no wait to explain it. */
const INSTANT = 0.02;

const latenessAt =
  ({ stamps, slots }: Clock, period: number) =>
  (row: number): number =>
    stamps[row] - slots(row) * period;

function lowsOf(clock: Clock, period: number, [start, end]: Stretch, blockRows: number): Low[] {
  const { stamps, slots } = clock;
  const count = Math.max(1, Math.floor((end - start) / blockRows));
  return Array.from({ length: count }, (_, k) => {
    const [from, to] = [start + k * blockRows, k < count - 1 ? start + (k + 1) * blockRows : end];
    let [row, least, most, longestStep] = [from, Infinity, -Infinity, 0];
    for (let i = from; i < to; i++) {
      const lateness = stamps[i] - slots(i) * period;
      if (lateness < least) [row, least] = [i, lateness];
      if (lateness > most) most = lateness;
      if (i > start) longestStep = Math.max(longestStep, stamps[i] - stamps[i - 1]);
    }
    return { row, lateness: least, range: most - least, longestStep };
  });
}

const movesOf = (lows: Low[][]): number[] =>
  lows.flatMap((own) => own.slice(1).map(({ lateness }, k) => lateness - own[k].lateness));

/** The rows after which the edge has stepped up for good. */
function findSteps(
  clock: Clock,
  period: number,
  [start, end]: Stretch,
  blockRows: number,
  tolerance: number,
  range: { usual: number; wide: number },
): number[] {
  const lateness = latenessAt(clock, period);
  const least = (from: number, to: number): number => {
    let value = Infinity;
    for (let i = from; i < to; i++) value = Math.min(value, lateness(i));
    return value;
  };
  const [lift, reach] = [tolerance / (2 * blockRows), WITNESS_BLOCKS * blockRows];
  const rises: number[] = [];
  let [edge, touch] = [lateness(end - 1), end - 1];
  for (let i = end - 2; i >= start; i--) {
    const drop = (edge += lift) - lateness(i);
    if (drop < 0) continue;
    if (drop > tolerance) {
      let row = i + 1;
      for (let k = row + 1; k <= touch; k++)
        if (lateness(k) - lateness(k - 1) > lateness(row) - lateness(row - 1)) row = k;
      rises.push(row);
    }
    [edge, touch] = [edge - drop, i];
  }
  let from = start;
  return rises.reverse().filter((row, k) => {
    // A few rows may all be late: less than a bunch, or than one cycle of rounding.
    const last = k + 1 === rises.length;
    const few =
      last || range.usual < 1.5 * period
        ? blockRows / 2
        : Math.max(LEAST_WITNESSES, range.usual / period);
    const doubt = (rises[k + 1] ?? end) - row < few ? (last ? range.wide : range.usual) : 0;
    const step = least(row, Math.min(end, row + reach)) - least(Math.max(from, row - reach), row);
    if (step > tolerance + doubt) from = row;
    return from === row;
  });
}

/** The least-squares slope that groups of rows share. */
function slopeThrough({ stamps, slots }: Clock, groups: readonly (readonly number[])[]): number {
  let [squares, products] = [0, 0];
  for (const rows of groups) {
    const centre = rows.reduce((total, row) => total + slots(row), 0) / rows.length;
    for (const row of rows) {
      squares += (slots(row) - centre) ** 2;
      products += (slots(row) - centre) * (stamps[row] - stamps[rows[0]]);
    }
  }
  return products / squares;
}

interface Piece {
  rows: number[];
  period: number;
  level: number;
}

/** As few straight pieces as keep to the edge, since two oscillators drift apart over hours. */
function piecesThrough(clock: Clock, rows: number[], period: number, tolerance: number): Piece[] {
  for (const slope of rows.length < 4 ? [period] : [period, slopeThrough(clock, [rows])]) {
    const lateness = rows.map(latenessAt(clock, slope));
    const level = median(lateness);
    const close = lateness.every((each) => Math.abs(each - level) <= tolerance);
    if (close || rows.length < 4 || (rows.length < 8 && slope !== period))
      return [{ rows, period: slope, level }];
  }
  const halves = [rows.slice(0, rows.length >> 1), rows.slice(rows.length >> 1)];
  return halves.flatMap((half) => piecesThrough(clock, half, period, tolerance));
}

function layTimes(
  { slots }: Clock,
  [start, end]: Stretch,
  pieces: Piece[],
  times: Float64Array,
): void {
  const at = ({ level, period }: Piece, slot: number): number => level + slot * period;
  const [first, last] = [pieces[0], pieces[pieces.length - 1]];
  const knots = [
    slots(start),
    ...pieces.slice(1).map(({ rows }) => slots(rows[0])),
    slots(end - 1) + 1,
  ];
  const values = knots.map(
    (slot, k) => (at(pieces[k - 1] ?? first, slot) + at(pieces[k] ?? last, slot)) / 2,
  );
  let previous = start > 0 ? times[start - 1] : -Infinity;
  const shift = Math.max(0, previous + first.period - values[0]);
  for (let i = start; i < end; i++)
    times[i] = previous = Math.max(previous, shift + interpolate(knots, values, slots(i)));
}

/** The longest delay; NaN if one is more than `usual` beyond the waits that led to it. */
function longestExplained(
  { stamps }: Clock,
  [start, end]: Stretch,
  times: Float64Array,
  period: number,
  usual: number,
): number {
  let [waited, longest] = [0, 0];
  let caughtUp = start;
  while (caughtUp < end - 1 && stamps[caughtUp + 1] - stamps[caughtUp] < INSTANT * period)
    caughtUp++;
  for (let i = start; i < end; i++) {
    const delay = stamps[i] - times[i];
    const step = i > start ? stamps[i] - stamps[i - 1] : delay * Number(caughtUp > start);
    waited = delay <= usual / 2 ? 0 : waited + (step > 1.5 * period ? step : 0);
    if (delay > usual + waited || delay < -usual) return NaN;
    longest = Math.max(longest, delay);
  }
  return longest;
}

/** A block holds several bunches. A step of the edge below `leastStep` is never a gap. */
export function fitLowerEdge(
  clock: Clock,
  pace: number,
  blockRows: number,
  leastStep: number,
): Edge {
  const { length } = clock.stamps;
  const whole = stretchesOf(length, clock.breaks);
  let period = pace;
  const lowsIn = (stretches: Stretch[]): Low[][] =>
    stretches.map((stretch) => lowsOf(clock, period, stretch, blockRows));
  for (let round = 0; round < 2; round++) {
    const slopes = lowsIn(whole).flatMap((own) =>
      own.slice(2).map(({ row, lateness }, k) => (lateness - own[k].lateness) / (row - own[k].row)),
    );
    if (slopes.length > 1) period += median(slopes);
  }
  const lows = lowsIn(whole);
  const moves = movesOf(lows).map(Math.abs);
  const ranges = lows.flat().map(({ range }) => range);
  const flat =
    !(median(moves) > Math.max(FLAT.shareOfRange * median(ranges), FLAT.shareOfPeriod * period)) &&
    median(lows.flat().map(({ range, longestStep }) => range / longestStep)) <= FLAT.waitsPerRange;
  const tolerance = Math.max(leastStep, 3 * quantile(moves, moves.length < 8 ? 0.25 : 0.75) || 0);
  const range = quantile(ranges, ranges.length < 20 ? 0.25 : 0.9);

  const gaps = mergedRows(
    whole.flatMap((stretch) =>
      findSteps(clock, period, stretch, blockRows, tolerance, {
        usual: median(ranges),
        wide: range,
      }),
    ),
  );
  const stretches = stretchesOf(length, mergedRows(gaps, clock.breaks));
  // A block that lies within a backlog never reaches the edge.
  const onEdge = lowsIn(stretches).map((own) =>
    own
      .filter(
        ({ lateness }, k) =>
          !own
            .slice(k + 1, k + 1 + 64)
            .some((later, j) => later.lateness < lateness - tolerance * (1 + j / 2)),
      )
      .map(({ row }) => row),
  );
  const spanned = onEdge.some((rows) => rows[rows.length - 1] - rows[0] >= 2 * blockRows);
  const everyRow = (): number[][] =>
    stretches.map(([start, end]) => Array.from({ length: end - start }, (_, i) => start + i));
  period = slopeThrough(clock, spanned ? onEdge : everyRow()) || period;

  const times = new Float64Array(length);
  const pieces = onEdge.map((rows) => piecesThrough(clock, rows, period, tolerance));
  stretches.forEach((stretch, k) => layTimes(clock, stretch, pieces[k], times));
  const longestDelay = stretches.reduce(
    (longest, stretch) =>
      Math.max(longest, longestExplained(clock, stretch, times, period, 2 * (range + tolerance))),
    0,
  );
  const holds = pieces.flat().every((piece) => Math.abs(piece.period / period - 1) <= MOST_WANDER);
  return {
    period,
    times,
    gaps,
    flat,
    explains: holds && !Number.isNaN(longestDelay),
    blocks: ranges.length,
    tolerance,
    longestDelay,
  };
}
