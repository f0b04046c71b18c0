import { moments } from '../numerics/statistics';
import type { Series } from './series';

export const ESTIMATORS = ['overlapping', 'standard'] as const;
export type Estimator = (typeof ESTIMATORS)[number];

/** Rows handled for every cluster size before moving on, so that they stay in the cache. */
const TILE_ROWS = 8192;

/**
 * Allan variance at each τ = m·dt, from the integrated signal θ:
 *   σ²(τ) = mean of (θ[k+2m] − 2θ[k+m] + θ[k])² / (2τ²)
 * over every k (overlapping) or every m-th k (standard) whose terms lie inside one stretch.
 */
export function allanVariance(
  series: Series,
  clusterSizes: readonly number[],
  estimator: Estimator = 'overlapping',
): number[] {
  const totals = clusterSizes.map(() => 0);
  const counts = clusterSizes.map(() => 0);
  for (const { start, end } of series.stretches) {
    const theta = integrate(series.values.subarray(start, end));
    for (let tile = 0; tile < theta.length; tile += TILE_ROWS) {
      clusterSizes.forEach((m, index) => {
        const stride = estimator === 'overlapping' ? 1 : m;
        const from = Math.ceil(tile / stride) * stride;
        const to = Math.min(tile + TILE_ROWS, theta.length - 2 * m);
        if (to <= from) return;
        totals[index] += squaredSecondDifferences(theta, m, from, to, stride);
        counts[index] += Math.ceil((to - from) / stride);
      });
    }
  }
  return clusterSizes.map((m, index) => totals[index] / (2 * m * m * counts[index]));
}

/** Running sum, in units of dt. Without its mean a large level would swamp the noise. */
function integrate(values: Float64Array): Float64Array {
  const { mean } = moments(values);
  const theta = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) theta[i + 1] = theta[i] + (values[i] - mean);
  return theta;
}

function squaredSecondDifferences(
  theta: Float64Array,
  m: number,
  from: number,
  to: number,
  stride: number,
): number {
  let total = 0;
  // `| 0` keeps the indices in integer registers.
  for (let k = from | 0; k < to; k = (k + stride) | 0) {
    const difference = theta[(k + m + m) | 0] - 2 * theta[(k + m) | 0] + theta[k];
    total += difference * difference;
  }
  return total;
}
