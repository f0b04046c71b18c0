import { inBlocks } from '#shared/base/numerics/in-blocks';
import { bestKernel, type Kernel } from './allan-kernel';
import { longestStretch, stretchMoments, type Series } from './series';

export const ESTIMATORS = ['overlapping', 'standard'] as const;
export type Estimator = (typeof ESTIMATORS)[number];

/** Rows handled for every cluster size before moving on, so that they stay in the cache. */
const TILE_ROWS = 16_384;

/**
 * Allan variance at each τ = m·dt, from the integrated signal θ:
 *   σ²(τ) = mean of (θ[k+2m] − 2θ[k+m] + θ[k])² / (2τ²)
 * over every k (overlapping) or every m-th k (standard) whose terms lie inside one stretch.
 */
export function allanVariance(
  series: Series,
  clusterSizes: readonly number[],
  estimator: Estimator = 'overlapping',
  kernel: Kernel = bestKernel(longestStretch(series) + 1),
): number[] {
  const totals = new Float64Array(clusterSizes.length);
  const counts = totals.slice();
  for (const stretch of series.stretches) {
    const { start, end } = stretch;
    const theta = kernel.theta.subarray(0, end - start + 1);
    integrate(
      theta,
      series.values.subarray(start, end),
      stretchMoments(series, stretch).mean,
      series.scale,
    );
    for (let tile = 0; tile < theta.length; tile += TILE_ROWS) {
      clusterSizes.forEach((m, index) => {
        const stride = estimator === 'overlapping' ? 1 : m;
        const from = Math.ceil(tile / stride) * stride;
        const to = Math.min(tile + TILE_ROWS, theta.length - 2 * m);
        if (to <= from) return;
        totals[index] += kernel.squares(m, from, to, stride);
        counts[index] += Math.ceil((to - from) / stride);
      });
    }
  }
  return clusterSizes.map((m, index) => totals[index] / (2 * m * m * counts[index]));
}

/** Running sum, in units of dt. Without its mean a large level would swamp the noise. */
function integrate(theta: Float64Array, values: Float64Array, mean: number, scale: number): void {
  theta[0] = 0;
  inBlocks(0, values.length, (from, to) => {
    // Locals, which stay in registers.
    const [level, factor, source, sums] = [mean, scale, values, theta];
    let total = sums[from];
    for (let i = from; i < to; i++) sums[i + 1] = total += factor * (source[i] - level);
  });
}
