import erf from '@stdlib/math-base-special-erf';
import { moments } from '#shared/base/numerics/statistics';
import { measureSteps } from '../../checks/levels';

export interface Histogram {
  centres: number[];
  counts: number[];
  /** The counts of a Gaussian with the same mean and deviation. */
  gaussian: number[];
  mean: number;
  std: number;
  skewness: number;
  excessKurtosis: number;
  /** The largest difference between the two cumulative shares (Kolmogorov-Smirnov, binned). */
  distance: number;
}

const BINS = 60;
const REACH_IN_DEVIATIONS = 5;

export function histogram(values: Float64Array): Histogram {
  const { count, mean, std, min, max } = moments(values);
  // Bins of whole steps, edged between two levels: else quantized data shows as a comb.
  const step = measureSteps(values).resolution || std / BINS;
  const low = min + step * Math.max(0, Math.floor((mean - REACH_IN_DEVIATIONS * std - min) / step));
  const high = Math.min(max, mean + REACH_IN_DEVIATIONS * std);
  const width = step * Math.max(1, Math.round((high - low) / BINS / step));
  const edge = (bin: number): number => low - step / 2 + bin * width;
  const counts = new Array<number>(Math.floor((high - edge(0)) / width) + 1).fill(0);

  let below = 0;
  let cubes = 0;
  let fourths = 0;
  for (let i = 0; i < values.length; i++) {
    const z = (values[i] - mean) / std;
    if (z !== z) continue;
    cubes += z * z * z;
    fourths += z * z * z * z;
    const bin = Math.floor((values[i] - edge(0)) / width);
    if (bin < 0) below++;
    else if (bin < counts.length) counts[bin]++;
  }

  const shareBelow = (bin: number): number =>
    (1 + erf((edge(bin) - mean) / (std * Math.SQRT2))) / 2;
  let distance = 0;
  counts.forEach((inBin, bin) => {
    below += inBin;
    distance = Math.max(distance, Math.abs(below / count - shareBelow(bin + 1)));
  });
  return {
    centres: counts.map((_, bin) => edge(bin + 0.5)),
    counts,
    gaussian: counts.map((_, bin) => count * (shareBelow(bin + 1) - shareBelow(bin))),
    mean,
    std,
    skewness: cubes / count,
    excessKurtosis: fourths / count - 3,
    distance,
  };
}
