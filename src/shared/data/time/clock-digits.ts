/** A time of day whose digits are run together, as `HHMMSS.ss`, with or without a date before them. */
import { usualStep } from './repair-stamps';

function secondsOf(value: number): number {
  const minutes = 60 * (Math.floor(value / 1e4) % 100) + (Math.floor(value / 100) % 100);
  return Number((60 * minutes + (value % 100)).toFixed(6));
}

/** Seconds since midnight, if the values jump from 59 to 00 and never lie between. Else null. */
export function readClockDigits(values: Float64Array, origin: number): Float64Array | null {
  // The second is `HHMMSSmmm`.
  for (const perSecond of [1, 1000]) {
    const shift = origin % (1e6 * perSecond);
    const digitsOf = (value: number): number => (value + shift) / perSecond;
    const possible = (value: number): boolean =>
      !(value < 0 || value % 100 >= 60 || value % 1e4 >= 6000 || value % 1e6 >= 240_000);
    if (!values.every((value) => possible(digitsOf(value)))) continue;
    const step = usualStep(values) / perSecond;
    let [turns, smooth] = [0, 0];
    for (let i = 1; i < values.length; i++) {
      const [before, now] = [digitsOf(values[i - 1]), digitsOf(values[i])];
      if (!(Math.floor(now / 100) > Math.floor(before / 100))) continue;
      turns++;
      if (secondsOf(now) - secondsOf(before) <= 2.5 * step) smooth++;
    }
    if (step < 30 && smooth > 0 && smooth >= 0.6 * turns)
      return values.map((value) => secondsOf(digitsOf(value)));
  }
  return null;
}
