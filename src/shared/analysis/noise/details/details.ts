import { gaussianSource } from '#shared/base/numerics/gaussian';
import { converted, toSi, type Channel } from '#shared/data/dataset/channel';
import { modelDensity, type NoiseModel } from '#shared/profile/noise/terms';
import { allanVariance } from '../allan/allan-variance';
import { longestStretch, makeSeries, type Series } from '../allan/series';
import { noiseSource } from '../noise-source';
import { histogram, type Histogram } from './histogram';
import { welchSpectrum, type Spectrum } from './spectrum';

/** Other views of one channel's noise, to hold the fit against. */
export interface NoiseDetails {
  spectrum: Spectrum & { model: number[] };
  histogram: Histogram;
  /** At each τ of the curve, the Allan deviation of a sensor simulated from the fit. */
  simulated: (number | null)[];
}

/** A longer record is simulated at a lower rate, which gives up its shortest τ. */
const MOST_SIMULATED_ROWS = 2_000_000;

export function noiseDetails(
  channel: Channel,
  series: Series,
  model: NoiseModel,
  tau: number[],
): NoiseDetails {
  const spectrum = welchSpectrum(series);
  return {
    spectrum: {
      ...spectrum,
      model: spectrum.frequencyHz.map((f) => modelDensity(model, f, series.dt)),
    },
    histogram: histogram(converted(series.values, toSi(channel))),
    simulated: simulatedCurve(series, model, tau, channel.column + 1),
  };
}

function simulatedCurve(
  series: Series,
  model: NoiseModel,
  tau: number[],
  seed: number,
): (number | null)[] {
  const thinning = Math.ceil(longestStretch(series) / MOST_SIMULATED_ROWS);
  const dt = series.dt * thinning;
  const next = noiseSource(model, dt, gaussianSource(seed));
  const values = new Float64Array(Math.ceil(longestStretch(series) / thinning)).map(next);
  const sizes = tau.map((value) => Math.max(1, Math.round(value / dt)));
  return allanVariance(makeSeries(values, dt), sizes).map((variance, i) =>
    Math.abs((sizes[i] * dt) / tau[i] - 1) < 0.02 && variance > 0 ? Math.sqrt(variance) : null,
  );
}
