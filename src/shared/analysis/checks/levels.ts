/** Checks on the values that a channel takes: its step, its limits and its repeats. */
import { columnMoments } from '#shared/base/numerics/statistics';

const LOOKED_AT = 200_000;
/** Noise below this share of the step is mostly rounding: the step adds step²/12 of variance. */
const COARSE_NOISE = 0.6;
const LEAST_CLIPPED = 5;
const CHANCE_LAG = 23;

export interface Steps {
  /** The smallest change between neighbouring samples; 0 if there is none. */
  resolution: number;
  /** The deviation of the short-term noise. */
  noise: number;
  coarse: boolean;
  /** The share of samples that copy the one before, beyond what rounding explains. */
  repeated: number;
}

export function measureSteps(values: Float64Array): Steps {
  const head = values.subarray(0, LOOKED_AT);
  let [smallest, squares, count] = [Infinity, 0, 0];
  for (let i = 1; i < head.length; i++) {
    const change = Math.abs(head[i] - head[i - 1]);
    if (!(change < Infinity)) continue;
    if (change > 0 && change < smallest) smallest = change;
    squares += change * change;
    count++;
  }
  const resolution = Number.isFinite(smallest) ? smallest : 0;
  const noise = Math.sqrt(squares / (2 * count));
  const coarse = noise < COARSE_NOISE * resolution;
  const unchanged = countChangesBelow(head, 1, Number.MIN_VALUE);
  // Rounding alone makes no change about as often as one step up or one step down.
  const surplus = 2 * unchanged - countChangesBelow(head, 1, 1.5 * resolution || Number.MIN_VALUE);
  // Where the steps are uneven, samples far apart tell how often two are equal by chance.
  const byChance = countChangesBelow(head, CHANCE_LAG, Number.MIN_VALUE);
  const repeats = Math.min(surplus, unchanged - 1.5 * byChance);
  return { resolution, noise, coarse, repeated: coarse || repeats <= 0 ? 0 : surplus / count };
}

function countChangesBelow(values: Float64Array, lag: number, limit: number): number {
  let count = 0;
  for (let i = lag; i < values.length; i++)
    if (Math.abs(values[i] - values[i - lag]) < limit) count++;
  return count;
}

/** How many samples pile up at the channel's least or greatest value; 0 if none do. */
export function countClipped(values: Float64Array): number {
  const { min, max } = columnMoments(values);
  const atLimit = (limit: number): number => {
    const count = countEqual(values, limit);
    if (count < Math.max(LEAST_CLIPPED, 1e-4 * values.length)) return 0;
    const nearest = values.reduce(
      (least, value) => Math.min(least, Math.abs(value - limit) || least),
      Infinity,
    );
    const atNearest = values.reduce(
      (total, value) => total + Number(Math.abs(value - limit) === nearest),
      0,
    );
    // A signal that takes only a few values is coarse, not clipped.
    return count > 3 * atNearest && max - min > 8 * nearest ? count : 0;
  };
  return atLimit(min) + atLimit(max);
}

function countEqual(values: Float64Array, wanted: number): number {
  let count = 0;
  for (let i = values.indexOf(wanted); i >= 0; i = values.indexOf(wanted, i + 1)) count++;
  return count;
}
