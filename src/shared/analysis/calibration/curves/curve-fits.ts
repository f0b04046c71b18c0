import { Matrix } from 'ml-matrix';
import { formatCount } from '#shared/base/format';
import { fitLinear } from '#shared/base/numerics/least-squares';
import { interpolate, polynomialAt } from '#shared/base/numerics/polynomial';
import { moments } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';

export type Pair = [x: number, y: number];

export interface CurveFit {
  at(x: number): number;
  /** How many numbers were fitted. */
  size: number;
  coefficients: number[];
  standardErrors: number[];
  knots: Pair[] | null;
}

const MOST_KNOTS = 40;

export function pairsOf(xs: Float64Array, ys: Float64Array): Pair[] {
  return Array.from(xs, (x, row): Pair => [x, ys[row]]).filter(([x, y]) => Number.isFinite(x + y));
}

export const distinctCount = (pairs: readonly Pair[]): number =>
  new Set(pairs.map(([x]) => x)).size;

/** The mean point of each x, or of each of `most` even bins where there are more. */
export function levelMeans(
  pairs: readonly Pair[],
  most: number,
): { x: number; y: number; count: number }[] {
  const { min, max } = moments(pairs.map(([x]) => x));
  const binned = distinctCount(pairs) > most;
  const levels = new Map<number, { x: number; y: number; count: number }>();
  for (const [x, y] of pairs) {
    const key = binned ? Math.min(most - 1, Math.floor((most * (x - min)) / (max - min))) : x;
    const level = levels.get(key) ?? { x: 0, y: 0, count: 0 };
    level.count++;
    level.x += (x - level.x) / level.count;
    level.y += (y - level.y) / level.count;
    levels.set(key, level);
  }
  return [...levels.values()].sort((a, b) => a.x - b.x);
}

/** Solved on x scaled to ±1, where the powers are well conditioned, and then expanded. */
export function fitPolynomial(pairs: readonly Pair[], degree: number): CurveFit {
  const { min, max } = moments(pairs.map(([x]) => x));
  const [centre, half] = [(min + max) / 2, (max - min) / 2];
  const powers = Array.from({ length: degree + 1 }, (_, power) => power);
  const enough = pairs.length > degree + 1 && distinctCount(pairs) > degree;
  const fit =
    enough &&
    fitLinear(
      pairs.map(([x]) => powers.map((power) => ((x - centre) / half) ** power)),
      pairs.map(([, y]) => y),
    );
  if (!fit) {
    throw new InputError(
      'tooFewPoints',
      `${formatCount(pairs.length, 'point')} at ${formatCount(distinctCount(pairs), 'level')} cannot show how well a curve of degree ${degree} fits. ` +
        `Measure at ${degree + 2} different levels or more, spread over the whole range.`,
    );
  }
  // Column k holds ((x − centre)/half)^k in powers of x.
  const expansion = Matrix.zeros(degree + 1, degree + 1).set(0, 0, 1);
  for (const k of powers.slice(1)) {
    for (const j of powers)
      expansion.set(
        j,
        k,
        ((j > 0 ? expansion.get(j - 1, k - 1) : 0) - centre * expansion.get(j, k - 1)) / half,
      );
  }
  return {
    at: (x) => polynomialAt(fit.parameters, (x - centre) / half),
    size: degree + 1,
    coefficients: expansion.mmul(Matrix.columnVector(fit.parameters)).getColumn(0),
    standardErrors: expansion
      .mmul(fit.covariance)
      .mmul(expansion.transpose())
      .diag()
      .map((variance) => Math.sqrt(Math.abs(variance))),
    knots: null,
  };
}

/** Straight pieces that never turn back: neighbouring levels that would are pooled into one. */
export function fitMonotone(pairs: readonly Pair[]): CurveFit {
  const direction = Math.sign(fitPolynomial(pairs, 1).coefficients[1]);
  const pooled: ReturnType<typeof levelMeans> = [];
  for (let level of levelMeans(pairs, MOST_KNOTS)) {
    for (
      let last = pooled.at(-1);
      last && direction * (level.y - last.y) <= 0;
      last = pooled.at(-1)
    ) {
      const count = level.count + last.count;
      level = {
        count,
        x: (level.x * level.count + last.x * last.count) / count,
        y: (level.y * level.count + last.y * last.count) / count,
      };
      pooled.pop();
    }
    pooled.push(level);
  }
  if (pooled.length < 2)
    throw new InputError(
      'constant',
      'The reading does not change with the reference. Check the columns and the wiring.',
    );
  const [xs, ys] = [pooled.map(({ x }) => x), pooled.map(({ y }) => y)];
  return {
    at: (x) => interpolate(xs, ys, x),
    size: xs.length,
    coefficients: [],
    standardErrors: [],
    knots: xs.map((x, i) => [x, ys[i]]),
  };
}
