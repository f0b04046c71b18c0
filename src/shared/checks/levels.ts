/** Checks on the values that a channel takes: its step, its limits and its repeats. */
import { moments } from '../numerics/statistics';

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
  const changes = head
    .subarray(1)
    .map((value, i) => Math.abs(value - head[i]))
    .filter(Number.isFinite);
  const smallest = changes.reduce((least, d) => (d > 0 && d < least ? d : least), Infinity);
  const resolution = Number.isFinite(smallest) ? smallest : 0;
  const noise = Math.sqrt(changes.reduce((total, d) => total + d * d, 0) / (2 * changes.length));
  const coarse = noise < COARSE_NOISE * resolution;
  // Rounding alone makes no change about as often as one step up or one step down.
  const surplus = changes.reduce((n, d) => n + (d === 0 ? 1 : d < 1.5 * resolution ? -1 : 0), 0);
  // Where the steps are uneven, samples far apart tell how often two are equal by chance.
  const equalAt = (lag: number): number =>
    head.filter((value, i) => value === head[i - lag]).length;
  const repeats = Math.min(surplus, equalAt(1) - 1.5 * equalAt(CHANCE_LAG));
  return {
    resolution,
    noise,
    coarse,
    repeated: coarse || repeats <= 0 ? 0 : surplus / changes.length,
  };
}

/** How many samples pile up at the channel's least or greatest value; 0 if none do. */
export function countClipped(values: Float64Array): number {
  const { min, max } = moments(values);
  const atLimit = (limit: number): number => {
    let count = 0;
    let nearest = Infinity;
    let atNearest = 0;
    for (let i = 0; i < values.length; i++) {
      const distance = Math.abs(values[i] - limit);
      if (distance === 0) count++;
      else if (distance === nearest) atNearest++;
      else if (distance < nearest) [nearest, atNearest] = [distance, 1];
    }
    // A signal that takes only a few values is coarse, not clipped.
    const piled = count >= LEAST_CLIPPED && count > 3 * atNearest && max - min > 8 * nearest;
    return piled && count >= 1e-4 * values.length ? count : 0;
  };
  return atLimit(min) + atLimit(max);
}
