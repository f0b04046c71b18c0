import chiSquareQuantile from '@stdlib/stats-base-dists-chisquare-quantile';
import { sum } from '#shared/base/numerics/statistics';
import { byTerm, MAIN_TERMS, modelVariance, type MainTerm } from '#shared/profile/noise/terms';
import { allanVariance, type Estimator } from './allan/allan-variance';
import { logSpacedSizes } from './allan/cluster-sizes';
import { longestStretch, stretchLengths, type Series } from './allan/series';
import { degreesOfFreedom, relativeCovariance } from './fit/allan-covariance';
import { jointFit, type JointFit } from './fit/joint-fit';
import { findSlopeRange, readSlope, type DeviationCurve, type TauRange } from './fit/slope-method';

export interface MeasureOptions {
  /** Cluster sizes and estimator of the reported curve. The fit always uses its own. */
  sizes?: number[];
  estimator?: Estimator;
  slopeRanges?: Partial<Record<MainTerm, TauRange>>;
}

export interface NoiseMeasurement extends DeviationCurve {
  /** The 95 % interval of each point. */
  lower: number[];
  upper: number[];
  /** The fitted Allan deviation at each τ. */
  model: number[];
  noise: JointFit['noise'];
  fit: Omit<JointFit, 'noise' | 'model'> & { coefficients: JointFit['model'] };
  slopeMethod: Record<MainTerm, number | null>;
  slopeRanges: Record<MainTerm, TauRange | null>;
}

/** Below this share of the largest variance a point is rounding error, as at a sinusoid's period. */
const VARIANCE_FLOOR = 1e-20;

/** All that a fit needs of the samples. */
export interface AllanSource {
  dt: number;
  /** Of each unbroken stretch. */
  lengths: number[];
  fitSizes: number[];
  variance(sizes: number[], estimator?: Estimator): number[];
}

/** The Allan curve of one series, with both readings of its coefficients. The variances for the fit may be known already. */
export function measureNoise(
  series: Series,
  options: MeasureOptions = {},
  fitVariance?: number[] | null,
): NoiseMeasurement {
  const fitSizes = logSpacedSizes(longestStretch(series));
  const source: AllanSource = {
    dt: series.dt,
    lengths: stretchLengths(series),
    fitSizes,
    variance: (sizes, estimator) =>
      fitVariance && sizes === fitSizes && !estimator
        ? fitVariance
        : allanVariance(series, sizes, estimator),
  };
  return measureSource(source, options);
}

export function measureSource(source: AllanSource, options: MeasureOptions = {}): NoiseMeasurement {
  const { dt, lengths, fitSizes } = source;
  const fitVariance = source.variance(fitSizes);
  const floor = VARIANCE_FLOOR * Math.max(...fitVariance);
  const { model, noise, fromTau, misfit } = jointFit(
    {
      tau: fitSizes.map((m) => m * dt),
      variance: fitVariance.map((variance) => Math.max(variance, floor)),
      covariance: relativeCovariance(fitSizes, lengths, dt),
    },
    sum(lengths) * dt,
  );

  const curveOf = (sizes: number[], variance: number[], overlapping: boolean): DeviationCurve => ({
    tau: sizes.map((m) => Number((m * dt).toPrecision(12))),
    adev: variance.map(Math.sqrt),
    degreesOfFreedom: sizes.map((m) => degreesOfFreedom(model, dt, lengths, m, overlapping)),
  });
  const fitted = curveOf(fitSizes, fitVariance, true);
  const { sizes = fitSizes, estimator = 'overlapping' } = options;
  const curve =
    sizes === fitSizes && estimator === 'overlapping'
      ? fitted
      : curveOf(sizes, source.variance(sizes, estimator), estimator === 'overlapping');

  // ν·σ̂²/σ² is χ² with ν degrees of freedom.
  const bound = (probability: number): number[] =>
    curve.degreesOfFreedom.map(
      (freedom, i) => curve.adev[i] * Math.sqrt(freedom / chiSquareQuantile(probability, freedom)),
    );
  const slopeRanges = byTerm(
    MAIN_TERMS,
    (term) => options.slopeRanges?.[term] ?? findSlopeRange(fitted, term, 0.999 * fromTau),
  );
  return {
    ...curve,
    lower: bound(0.975),
    upper: bound(0.025),
    model: curve.tau.map((tau) => Math.sqrt(modelVariance(model, tau))),
    noise,
    fit: { coefficients: model, fromTau, misfit },
    slopeMethod: byTerm(MAIN_TERMS, (term) => {
      const range = slopeRanges[term];
      return range && readSlope(fitted, term, range);
    }),
    slopeRanges,
  };
}
