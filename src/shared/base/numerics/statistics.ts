import { quickselect } from 'd3-array';
import { inBlocks } from './in-blocks';

export interface Moments {
  /** Values that are not NaN. */
  count: number;
  mean: number;
  /** Sample deviation, with n − 1. */
  std: number;
  min: number;
  max: number;
}

/** Moments of the values that are present; NaN where there are too few. */
export function moments(values: ArrayLike<number>, start = 0, end = values.length): Moments {
  let first = start;
  while (first < end && Number.isNaN(values[first])) first++;
  if (first === end) return { count: 0, mean: NaN, std: NaN, min: NaN, max: NaN };

  // Sums are taken about the first value, so that tiny noise on a large level survives.
  const origin = values[first];
  sums.origin = sums.min = sums.max = origin;
  sums.count = sums.sum = sums.squares = 0;
  const typed = values instanceof Float64Array ? values : new Float64Array(values);
  inBlocks(first, end, (from, to) => addToSums(typed, from, to));
  const { count, sum, squares, min, max } = sums;
  const std = Math.sqrt(Math.max(0, squares - (sum * sum) / count) / (count - 1));
  return { count, mean: origin + sum / count, std, min, max };
}

const knownMoments = new WeakMap<Float64Array, Moments>();

/** Of a whole column, which must never change. Several checks ask for the same. */
export function columnMoments(values: Float64Array): Moments {
  const known = knownMoments.get(values) ?? moments(values);
  knownMoments.set(values, known);
  return known;
}

/** One for all calls, of which a long record makes a great many. */
const sums = { origin: NaN, count: 0, sum: NaN, squares: NaN, min: NaN, max: NaN };

function addToSums(values: Float64Array, from: number, to: number): void {
  const origin = sums.origin;
  let count = to - from;
  let sum = 0;
  let squares = 0;
  let min = sums.min;
  let max = sums.max;
  for (let i = from; i < to; i++) {
    const value = values[i];
    if (value !== value) {
      count--;
      continue;
    }
    const offset = value - origin;
    sum += offset;
    squares += offset * offset;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  sums.count += count;
  sums.sum += sum;
  sums.squares += squares;
  sums.min = min;
  sums.max = max;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The nearest-rank quantile of the values that are present. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const present = new Float64Array(values);
  let count = 0;
  for (let i = 0; i < present.length; i++)
    if (present[i] === present[i]) present[count++] = present[i];
  if (count === 0) return NaN;
  const rank = Math.round(fraction * (count - 1));
  return quickselect(present, rank, 0, count - 1)[rank];
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The least-squares line of y on x over the pairs that are present. */
export function fitLine(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
): { slope: number; correlation: number } {
  const meanX = moments(x).mean;
  const meanY = moments(y).mean;
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - meanX;
    const dy = y[i] - meanY;
    if (Number.isNaN(dx + dy)) continue;
    xx += dx * dx;
    xy += dx * dy;
    yy += dy * dy;
  }
  return { slope: xy / xx, correlation: xy / Math.sqrt(xx * yy) };
}

/** The item with the highest score; the first of equals. */
export function maxBy<T>(items: Iterable<T>, score: (item: T) => number): T | undefined {
  let best: T | undefined;
  let bestScore = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > bestScore) [best, bestScore] = [item, value];
  }
  return best;
}

export function mostCommon<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return maxBy(counts, ([, count]) => count)?.[0];
}
