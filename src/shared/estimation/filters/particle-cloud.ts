import type { Random } from '#shared/base/numerics/gaussian';
import { cholesky, scale, zeros, type Flat } from '#shared/base/numerics/small-matrix';
import { wrap } from '#shared/base/numerics/wrap';
import { weightedSums } from './weighted-sums';

/** Weighted points of n numbers each. */
export class ParticleCloud {
  points: Flat;
  /** They sum to one. Their logarithms are what is carried, so that none underflows for good. */
  readonly weights: Flat;
  readonly logWeights: Flat;
  effectiveCount = 0;
  private spare: Flat;
  private readonly root: Flat;
  private readonly draw: Flat;
  private readonly thresholds: Flat;
  private readonly shift: Flat;

  constructor(
    readonly count: number,
    private readonly periods: Flat,
    private readonly random: Random,
    /** Of any rows whose moments are taken. */
    widest: number,
  ) {
    const n = periods.length;
    [this.points, this.spare] = [zeros(count, n), zeros(count, n)];
    [this.weights, this.logWeights, this.thresholds] = [zeros(count), zeros(count), zeros(count)];
    [this.root, this.draw] = [zeros(n, n), zeros(n)];
    this.shift = zeros(widest);
    this.levelWeights();
  }

  /** Adds Gaussian noise of covariance factor²·P to every point. */
  scatter(P: Flat, factor = 1): void {
    const { points, root, draw } = this;
    const { gaussian } = this.random;
    const n = draw.length;
    cholesky(root, P, n);
    if (root.every((entry) => entry === 0)) return;
    for (let start = 0; start < points.length; start += n) {
      for (let i = 0; i < n; i++) {
        draw[i] = root[i * n + i] === 0 ? 0 : factor * gaussian();
        let sum = 0;
        for (let j = 0; j <= i; j++) sum += root[i * n + j] * draw[j];
        points[start + i] += sum;
      }
    }
  }

  /** Moves every point towards `mean`, keeping this share of its distance. */
  shrink(mean: Flat, kept: number): void {
    const { points, periods } = this;
    for (let start = 0; start < points.length; start += mean.length) {
      for (let i = 0; i < mean.length; i++) {
        points[start + i] = mean[i] + kept * wrap(points[start + i] - mean[i], periods[i]);
      }
    }
  }

  /** Tries each weight times e^(share·logLikelihood). Returns the logarithm of their new sum. */
  tryWeights(logLikelihoods: Flat, share: number): number {
    const { count, weights, logWeights } = this;
    let highest = -Infinity;
    for (let k = 0; k < count; k++) {
      weights[k] = logWeights[k] + share * logLikelihoods[k];
      if (weights[k] > highest) highest = weights[k];
    }
    let sum = 0;
    let squares = 0;
    for (let k = 0; k < count; k++) {
      const weight = (weights[k] = Math.exp(weights[k] - highest));
      sum += weight;
      squares += weight * weight;
    }
    scale(weights, 1 / sum);
    this.effectiveCount = (sum * sum) / squares;
    return highest + Math.log(sum);
  }

  keepWeights(logLikelihoods: Flat, share: number, logSum: number): void {
    for (let k = 0; k < this.count; k++) this.logWeights[k] += share * logLikelihoods[k] - logSum;
  }

  resample(multinomial: boolean): void {
    const { count, points, spare, weights, thresholds } = this;
    const { uniform } = this.random;
    const n = this.draw.length;
    // Sums of exponential draws, over their total, are uniform draws already in order.
    let reached = multinomial ? 0 : uniform() - 1;
    for (let k = 0; k < count; k++)
      thresholds[k] = reached += multinomial ? -Math.log(uniform()) : 1;
    const whole = multinomial ? reached - Math.log(uniform()) : count;

    let source = 0;
    let cumulative = weights[0];
    for (let k = 0; k < count; k++) {
      while (cumulative * whole < thresholds[k] && source < count - 1)
        cumulative += weights[++source];
      for (let i = 0; i < n; i++) spare[k * n + i] = points[source * n + i];
    }
    [this.points, this.spare] = [spare, points];
    this.levelWeights();
  }

  /**
   * The weighted mean and covariance of one row of `values` for each point. `mean` starts as a
   * value near them, from which angles are taken as offsets.
   */
  moments(mean: Flat, covariance: Flat, values: Flat, periods: Flat): void {
    const { shift } = this;
    const size = mean.length;
    weightedSums(periods)(shift, covariance, mean, values, this.weights);
    for (let i = 0; i < size; i++) {
      mean[i] += shift[i];
      for (let j = 0; j <= i; j++) {
        const value = covariance[i * size + j] - shift[i] * shift[j];
        covariance[i * size + j] = covariance[j * size + i] = i === j ? Math.max(0, value) : value;
      }
    }
  }

  private levelWeights(): void {
    this.effectiveCount = this.count;
    this.weights.fill(1 / this.count);
    this.logWeights.fill(-Math.log(this.count));
  }
}
