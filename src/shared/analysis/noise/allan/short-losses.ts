/** An Allan curve that reaches across short losses. Nothing is filled in. */
import { median, moments } from '#shared/base/numerics/statistics';
import type { Series, Stretch } from './series';

/** After a longer loss the sensor may not be as it was. */
const LONGEST_LOSS = { seconds: 1, samples: 5 };
/** A cluster counts if it has this share of its samples. */
const LEAST_PRESENT = 0.6;
/** With more of the whole lost, few long clusters would count. */
const MOST_LOST = 0.3;
/** Clusters overlap by all but a part in this many. */
const STARTS_PER_CLUSTER = 32;
const SCATTER = { windows: 2000, samples: 32 };

/** Lays the samples on their even clock. `timeS` has the time of each, and `restartsS` the times that end a restart. */
export function acrossShortLosses(
  series: Series,
  timeS: Float64Array,
  restartsS: readonly number[],
): Series {
  const { values, dt, stretches } = series;
  const longest = Math.max(LONGEST_LOSS.samples, LONGEST_LOSS.seconds / dt);
  const lost = stretches.map(({ start }, k) => {
    const [before, after] = [timeS[stretches[k - 1]?.end - 1], timeS[start]];
    const samples = Math.round((after - before) / dt) - 1;
    const restarted = restartsS.some((time) => time > before && time <= after);
    return samples >= 1 && samples <= longest && !restarted ? samples : 0;
  });
  const missing = lost.reduce((total, samples) => total + samples, 0);
  const present = stretches.reduce((total, { start, end }) => total + end - start, 0);
  if (missing === 0 || missing > MOST_LOST * (present + missing)) return series;

  const laid = new Float64Array(present + missing).fill(NaN);
  const joined: Stretch[] = [];
  let at = 0;
  stretches.forEach(({ start, end }, k) => {
    if (lost[k] === 0) joined.push({ start: at, end: at });
    laid.set(values.subarray(start, end), at + lost[k]);
    joined[joined.length - 1].end = at += lost[k] + end - start;
  });
  return { ...series, values: laid, stretches: joined, holed: true };
}

/** The variance of a sample about its neighbours' mean. */
function scatterOf({ values }: Series): number {
  const stride = Math.max(SCATTER.samples, Math.floor(values.length / SCATTER.windows));
  const variances = Array.from(
    { length: Math.floor(values.length / stride) },
    (_, k) => moments(values, k * stride, k * stride + SCATTER.samples).std ** 2,
  );
  const usual = median(variances);
  return moments(variances.filter((variance) => variance <= 10 * usual)).mean || 0;
}

/**
 * Each cluster's mean is over the n of its m samples that it has. That mean scatters by s²/n, not
 * s²/m, so the excess is taken off: σ² = mean of ((ȳ₂ − ȳ₁)² − s²·(1/n₁ + 1/n₂ − 2/m)) / 2.
 */
export function holedVariance(
  series: Series,
  clusterSizes: readonly number[],
  overlapping: boolean,
): number[] {
  const { values, stretches, scale } = series;
  const [sums, counts] = [new Float64Array(values.length + 1), new Uint32Array(values.length + 1)];
  const { mean } = moments(values);
  values.forEach((value, i) => {
    const present = !Number.isNaN(value);
    sums[i + 1] = sums[i] + (present ? value - mean : 0);
    counts[i + 1] = counts[i] + Number(present);
  });
  const scatter = scatterOf(series);
  const varianceAt = (m: number, least: number): number => {
    const stride = overlapping ? Math.ceil(m / STARTS_PER_CLUSTER) : m;
    let [squares, excess, pairs] = [0, 0, 0];
    for (const { start, end } of stretches) {
      for (let k = start; k + 2 * m <= end; k += stride) {
        const first = counts[k + m] - counts[k];
        const second = counts[k + 2 * m] - counts[k + m];
        if (Math.min(first, second) < least) continue;
        squares +=
          ((sums[k + 2 * m] - sums[k + m]) / second - (sums[k + m] - sums[k]) / first) ** 2;
        excess += 1 / first + 1 / second - 2 / m;
        pairs++;
      }
    }
    if (pairs === 0 && least > 1) return varianceAt(m, 1);
    // A signal that is not white within a cluster may scatter less than that.
    return (scale * scale * Math.max(squares - scatter * excess, squares / 2)) / (2 * pairs);
  };
  return clusterSizes.map((m) => varianceAt(m, Math.ceil(LEAST_PRESENT * m)));
}
