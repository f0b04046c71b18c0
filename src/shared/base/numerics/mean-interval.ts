import studentQuantile from '@stdlib/stats-base-dists-t-quantile';
import { moments } from './statistics';

/** A value with its 95 % interval, which one sample alone does not give. */
export interface Estimate {
  value: number;
  lower: number | null;
  upper: number | null;
}

/** The mean of the values that are present, by Student's t. Null if there are none. */
export function meanWithInterval(values: readonly (number | null)[]): Estimate | null {
  const { count, mean, std } = moments(values.map((value) => value ?? NaN));
  if (count < 2) return count === 1 ? { value: mean, lower: null, upper: null } : null;
  const reach = (studentQuantile(0.975, count - 1) * std) / Math.sqrt(count);
  return { value: mean, lower: mean - reach, upper: mean + reach };
}

/** An estimate through a function that only rises or only falls. */
export function scaled({ value, lower, upper }: Estimate, to: (value: number) => number): Estimate {
  const ends = [lower, upper].map((end) => (end === null ? NaN : to(end))).sort((a, b) => a - b);
  return ends.every(Number.isFinite)
    ? { value: to(value), lower: ends[0], upper: ends[1] }
    : { value: to(value), lower: null, upper: null };
}

/** The estimate of `to` a fitted number, from its standard error. */
export function withError(
  value: number,
  error: number,
  freedom: number,
  to: (value: number) => number,
): Estimate {
  const reach = freedom > 0 ? studentQuantile(0.975, freedom) * error : NaN;
  return scaled({ value, lower: value - reach, upper: value + reach }, to);
}
