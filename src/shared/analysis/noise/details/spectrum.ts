import FFT from 'fft.js';
import { moments } from '#shared/base/numerics/statistics';
import { longestStretch, type Series } from '../allan/series';

/** One-sided, in unit²/Hz. */
export interface Spectrum {
  frequencyHz: number[];
  density: number[];
}

const LONGEST_SEGMENT = 2 ** 17;
/** Bins within this ratio of frequency are averaged into one point. */
const POINT_RATIO = 1.015;

/** Welch's estimate: Hann windows that overlap by half, none of them across a gap. */
export function welchSpectrum(series: Series): Spectrum {
  const { values, dt, stretches } = series;
  const size = Math.min(LONGEST_SEGMENT, 2 ** Math.floor(Math.log2(longestStretch(series) / 4)));
  const window = Float64Array.from({ length: size }, (_, i) => Math.sin((Math.PI * i) / size) ** 2);
  const fft = new FFT(size);
  const segment = new Float64Array(size);
  const transform = new Float64Array(2 * size);
  const power = new Float64Array(size / 2);
  let segments = 0;
  for (const { start, end } of stretches) {
    for (let from = start; from + size <= end; from += size / 2, segments++) {
      const { mean } = moments(values, from, from + size);
      for (let i = 0; i < size; i++) segment[i] = window[i] * (values[from + i] - mean);
      fft.realTransform(transform, segment);
      for (let k = 0; k < size / 2; k++)
        power[k] += transform[2 * k] ** 2 + transform[2 * k + 1] ** 2;
    }
  }

  // Σ window² = 3·size/8. Removing the mean lowers bin 1, so start at bin 2.
  const scale = (2 * dt * series.scale ** 2) / (segments * (3 / 8) * size);
  const spectrum: Spectrum = { frequencyHz: [], density: [] };
  for (let k = 2; k < size / 2;) {
    const next = Math.min(size / 2, Math.max(k + 1, Math.floor(k * POINT_RATIO)));
    spectrum.frequencyHz.push((k + next - 1) / (2 * size * dt));
    spectrum.density.push(scale * moments(power, k, next).mean);
    k = next;
  }
  return spectrum;
}
