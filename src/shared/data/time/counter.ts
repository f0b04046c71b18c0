import { moments } from '#shared/base/numerics/statistics';
import { repairStamps } from './repair-stamps';
import type { Losses } from './timeline';

export const COUNTER_NAME =
  /^(?:n|i|#|no\.?|nr|id|idx|c1)$|seq|count(?:er)?$|cnt|sample|index|packet|frame|entry_id/i;
/** The share of steps that must be exactly one. */
const COUNTING_SHARE = 0.8;
const LOOKED_AT = 2000;

export function countsUp(values: Float64Array): boolean {
  const steps = Math.min(values.length - 1, LOOKED_AT);
  let ones = 0;
  for (let i = 0; i < steps; i++) if (values[i + 1] - values[i] === 1) ones++;
  return steps >= 2 && ones >= COUNTING_SHARE * steps;
}

/** The length of a ramp that has started again more than once, always from its top to its foot. */
export function rampLength(values: Float64Array): number | null {
  const { min, max } = moments(values);
  let restarts = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i - 1] === max && values[i] === min) restarts++;
  }
  return restarts > 1 ? max - min + 1 : null;
}

/** No counter overflows there, so it is a signal, such as a servo's sweep. */
export function isSawtooth(values: Float64Array): boolean {
  const length = rampLength(values);
  return length !== null && ![Math.log2(length), Math.log10(length)].some(Number.isInteger);
}

/** Where a sequence counter skips. A restart loses an unknown number of samples, given as none. */
export function lossesOf(counter: Float64Array): Losses {
  // It wraps at a power of two or of ten.
  const { min, max } = moments(counter);
  const range = max - min + 1;
  const moduli = [
    rampLength(counter) ?? Infinity,
    2 ** Math.ceil(Math.log2(range)),
    10 ** Math.ceil(Math.log10(range)),
  ];
  const { stamps, resets } = repairStamps(
    counter,
    moduli.sort((a, b) => a - b),
  );
  const losses = resets.map((row): [number, number] => [row, 0]);
  for (let i = 1; i < stamps.length; i++) {
    const skipped = Math.round(stamps[i] - stamps[i - 1]) - 1;
    if (skipped > 0) losses.push([i, skipped]);
  }
  return losses;
}
