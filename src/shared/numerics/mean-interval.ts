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
