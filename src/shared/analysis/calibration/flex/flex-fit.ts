/** R = gain·θ + offset for one flex sensor, over one or more runs. */
import { formatCount } from '#shared/base/format';
import { squares } from '#shared/base/numerics/least-squares';
import { fitLine, maxBy, moments, quantile } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import { distinctCount, fitPolynomial, levelMeans, type Pair } from '../curves/curve-fits';

export interface FlexFit {
  gain: number;
  gainStd: number;
  /** That of the last run, since it moves from day to day. */
  offset: number;
  offsetStd: number;
  linearFrom: number;
  linearTo: number;
  /** Whether any useful range was straight enough; if not, all the points are fitted. */
  linear: boolean;
  rSquared: number;
  /** Σ(θ − θ_fit)²/n */
  angleVariance: number;
  runs: { gain: number; offset: number; rSquared: number }[];
  /** How much higher it reads on the way back, as an angle; null with no way back. */
  hysteresis: number | null;
  /** Between sweeps in one direction within a run, as an angle. */
  drift: number | null;
  /** Below and above these it hardly responds. */
  flatBelow: number | null;
  saturatedAbove: number | null;
}

/** A range is of use if it has this share of the angles' span, and this many of them. */
const USEFUL_SHARE = 0.4;
const USEFUL_LEVELS = 4;
const MOST_ENDS = 200;
/** A part whose slope is under this share of the steep parts' hardly responds. */
const DEAD_SLOPE = 0.4;

const within = (pairs: readonly Pair[], from: number, to: number): Pair[] =>
  pairs.filter(([angle]) => angle >= from && angle <= to);
const lineOf = (pairs: readonly Pair[]): ReturnType<typeof fitLine> =>
  fitLine(
    pairs.map(([x]) => x),
    pairs.map(([, y]) => y),
  );

/** R² of the points between two of `ends`, from running sums. */
function straightness(
  pairs: readonly Pair[],
  ends: number[],
): (first: number, last: number) => number {
  const [x0, y0] = pairs[0];
  const sumsUpTo = (counts: (angle: number) => boolean): number[] => {
    const sums = [0, 0, 0, 0, 0, 0];
    for (const [angle, resistance] of pairs) {
      if (!counts(angle)) continue;
      const [x, y] = [angle - x0, resistance - y0];
      [1, x, y, x * x, x * y, y * y].forEach((term, k) => (sums[k] += term));
    }
    return sums;
  };
  const [below, through] = [
    ends.map((end) => sumsUpTo((angle) => angle < end)),
    ends.map((end) => sumsUpTo((angle) => angle <= end)),
  ];
  return (first, last) => {
    const [n, x, y, xx, xy, yy] = through[last].map((total, k) => total - below[first][k]);
    return n < 3 ? 0 : (xy - (x * y) / n) ** 2 / ((xx - (x * x) / n) * (yy - (y * y) / n));
  };
}

/** The widest range over which every run is straight enough. */
function linearRange(runs: readonly Pair[][], leastRSquared: number): [number, number] | null {
  const levels = [...new Set(runs.flat().map(([angle]) => angle))].sort((a, b) => a - b);
  const count = Math.min(MOST_ENDS, levels.length);
  const ends = Array.from(
    { length: count },
    (_, i) => levels[Math.round((i * (levels.length - 1)) / (count - 1))],
  );
  const tests = runs.map((pairs) => straightness(pairs, ends));
  const least = USEFUL_SHARE * (ends[count - 1] - ends[0]);
  const candidates = ends.flatMap((from, first) =>
    ends.flatMap((to, last) => {
      if (to - from < least || last - first < Math.min(USEFUL_LEVELS, count) - 1) return [];
      const rSquared = Math.min(...tests.map((test) => test(first, last)));
      return rSquared >= leastRSquared ? [{ from, to, rSquared }] : [];
    }),
  );
  const best = maxBy(candidates, ({ from, to, rSquared }) => (to - from) * (1 + 1e-6 * rSquared));
  return best ? [best.from, best.to] : null;
}

/** The parts of a run in which the angle moves one way. */
function sweepsOf(pairs: readonly Pair[]): { rising: boolean; pairs: Pair[] }[] {
  const { min, max } = moments(pairs.map(([angle]) => angle));
  const sweeps: { rising: boolean; pairs: Pair[] }[] = [];
  let [start, turn] = [0, 0];
  const close = (end: number): void =>
    void sweeps.push({
      rising: pairs[end][0] > pairs[start][0],
      pairs: pairs.slice(start, end + 1),
    });
  pairs.forEach(([angle], i) => {
    const reach = (row: number): number => Math.abs(pairs[row][0] - pairs[start][0]);
    if (
      Math.abs(angle - pairs[turn][0]) > 0.05 * (max - min) &&
      (angle - pairs[turn][0]) * (pairs[turn][0] - pairs[start][0]) < 0
    ) {
      close(turn);
      start = turn;
    }
    if (reach(i) >= reach(turn)) turn = i;
  });
  close(pairs.length - 1);
  return sweeps.filter((sweep) => distinctCount(sweep.pairs) >= 3);
}

/** Each sweep's level against the run's own mean curve, so that no bend in that curve counts. */
function compareSweeps(
  runs: readonly Pair[][],
  gain: number,
): Pick<FlexFit, 'hysteresis' | 'drift'> {
  const [gaps, drifts]: number[][] = [[], []];
  for (const pairs of runs) {
    const sweeps = sweepsOf(pairs);
    if (sweeps.length < 2) continue;
    const { at } = fitPolynomial(pairs, Math.min(4, distinctCount(pairs) - 2));
    const [up, down] = [true, false].map((rising) =>
      moments(
        sweeps
          .filter((sweep) => sweep.rising === rising)
          .map(
            (sweep) => moments(sweep.pairs.slice(1, -1).map(([x, y]) => (y - at(x)) / gain)).mean,
          ),
      ),
    );
    gaps.push(down.mean - up.mean);
    drifts.push(...[up, down].flatMap(({ count, min, max }) => (count > 1 ? max - min : [])));
  }
  const { count, mean } = moments(gaps);
  return {
    hysteresis: count > 0 ? mean : null,
    drift: drifts.length > 0 ? Math.max(...drifts) : null,
  };
}

function deadEnds(
  pairs: readonly Pair[],
  direction: number,
): Pick<FlexFit, 'flatBelow' | 'saturatedAbove'> {
  const levels = levelMeans(pairs, 18);
  const slopes = levels
    .slice(1)
    .map(({ x, y }, i) => (direction * (y - levels[i].y)) / (x - levels[i].x));
  const dead = DEAD_SLOPE * quantile(slopes, 0.75);
  // An end is dead as far in as a dead part at which the whole of it still is, so one blip does not count.
  const reach = (inwards: number[]): number =>
    inwards.findLastIndex(
      (slope, i) => slope < dead && moments(inwards.slice(0, i + 1)).mean < dead,
    ) + 1;
  const [low, high] = [reach(slopes), reach(slopes.toReversed())];
  return {
    flatBelow: low > 0 ? levels[low].x : null,
    saturatedAbove: high > 0 ? levels[slopes.length - high].x : null,
  };
}

export function fitFlex(runs: readonly Pair[][], leastRSquared: number): FlexFit {
  const fewest = Math.min(...runs.map(distinctCount));
  if (fewest < 3) {
    throw new InputError(
      'tooFewPoints',
      `${formatCount(fewest, 'angle')} cannot show where the sensor is linear. Measure at five or more, from flat to its largest bend.`,
    );
  }
  const range = linearRange(runs, leastRSquared);
  const { min, max } = moments(runs.flat().map(([angle]) => angle));
  const [linearFrom, linearTo] = range ?? [min, max];
  const used = runs.map((pairs) => within(pairs, linearFrom, linearTo));
  const lines = used.map((pairs) => fitPolynomial(pairs, 1));
  const gains = moments(lines.map(({ coefficients }) => coefficients[1]));
  const gain = gains.mean;
  const rSquares = used.map((pairs) => lineOf(pairs).correlation ** 2);
  if (!rSquares.every((value) => value > 0) || gain === 0)
    throw new InputError(
      'constant',
      'The reading does not change with the angle. Check the columns and the wiring.',
    );
  const offsets = used.map(
    (pairs) => moments(pairs.map(([angle, resistance]) => resistance - gain * angle)).mean,
  );
  const errors = used.flatMap((pairs, run) =>
    pairs.map(([angle, resistance]) => angle - (resistance - offsets[run]) / gain),
  );
  const [offsetStd, ownGainStd] = lines[lines.length - 1].standardErrors;
  return {
    gain,
    gainStd:
      runs.length > 1 ? Math.max(gains.std, ownGainStd) / Math.sqrt(runs.length) : ownGainStd,
    offset: offsets[offsets.length - 1],
    offsetStd,
    linearFrom,
    linearTo,
    linear: range !== null,
    rSquared: Math.min(...rSquares),
    angleVariance: squares(errors) / errors.length,
    runs: lines.map(({ coefficients }, run) => ({
      gain: coefficients[1],
      offset: offsets[run],
      rSquared: rSquares[run],
    })),
    ...compareSweeps(runs, gain),
    ...deadEnds(runs[runs.length - 1], Math.sign(gain)),
  };
}
