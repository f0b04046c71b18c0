/** Three channels that are one sensor's axes, and what they read in short windows from all over a record. */
import { median, moments } from '#shared/base/numerics/statistics';
import { AXES, type Quantity } from '#shared/base/units/quantities';
import type { Channel } from '../dataset/channel';

export type Triad = readonly Channel[];

const WINDOWS = 48;
const WINDOW_ROWS = 32;
const LEAST_SAMPLES = 8;
const VECTORS: (Quantity | null)[] = ['acceleration', 'angularRate', 'magneticField'];

export const inThrees = <T>(items: readonly T[]): T[][] =>
  items.flatMap((_, i) => (i % 3 === 0 && i + 2 < items.length ? [items.slice(i, i + 3)] : []));

/** Three of a kind side by side, of which none names an axis, are x, y and z. */
export function withAxes(channels: Channel[], fixed: (channel: Channel) => boolean): Channel[] {
  return channels.map((channel) => {
    const alike = channels.filter(({ quantity }) => quantity === channel.quantity);
    const bare =
      alike.length === 3 &&
      alike.every((each, i) => !each.axis && !fixed(each) && each.column === alike[0].column + i);
    return bare && VECTORS.includes(channel.quantity)
      ? { ...channel, axis: AXES[alike.indexOf(channel)] }
      : channel;
  });
}

/** Each in the order x, y, z. */
export function triadsOf(channels: readonly Channel[], quantity: Quantity): Triad[] {
  return inThrees(channels.filter((channel) => channel.quantity === quantity && channel.axis))
    .map((three) => AXES.flatMap((axis) => three.find((channel) => channel.axis === axis) ?? []))
    .filter((triad) => triad.length === 3 && triad.every(({ unit }) => unit === triad[0].unit));
}

/** In the numbers as written. */
export interface Level {
  mean: number[];
  /** The mean of the vector's length, and that length's deviation as a share of it. */
  size: number;
  wobble: number;
  /** The root of the three variances' sum. */
  deviation: number;
}

export function levelsOf(triad: Triad): Level[] {
  const { length } = triad[0].values;
  const count = Math.min(WINDOWS, Math.ceil(length / WINDOW_ROWS));
  const stride = Math.floor(length / count);
  return Array.from({ length: count }, (_, k) => {
    // A slower sensor has a sample on few of the rows.
    let [end, samples] = [k * stride, 0];
    while (end < (k + 1) * stride && samples < WINDOW_ROWS)
      if (!Number.isNaN(triad[0].values[end++])) samples++;
    const axes = triad.map(({ values }) => moments(values, k * stride, end));
    const mean = axes.map((axis) => axis.mean);
    const [x, y, z] = triad.map(({ values }) => values.subarray(k * stride, end));
    const { mean: size, std } = moments(x.map((part, i) => Math.hypot(part, y[i], z[i])));
    const level = {
      mean,
      size,
      wobble: std / size,
      deviation: Math.hypot(...axes.map((axis) => axis.std)),
    };
    return samples >= Math.min(LEAST_SAMPLES, length) && size > 0 ? [level] : [];
  }).flat();
}

/** The usual length of a vector in the windows where that holds, however it turns, and their share. */
export function steadySize(
  levels: readonly Level[],
  mostWobble: number,
): { size: number; share: number } {
  const steady = levels.filter(({ wobble }) => wobble < mostWobble);
  return { size: median(steady.map(({ size }) => size)), share: steady.length / levels.length };
}

export function holdsCounts(triad: Triad): boolean {
  return triad.every(({ values }) => values.subarray(0, 2000).every((value) => !(value % 1)));
}
