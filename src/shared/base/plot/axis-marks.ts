/** How axes and lines are marked, on the screen and on paper. */
import { formatShort, formatUnit } from '../format';
import type { PlotAxis, PlotSeries } from './plot-spec';

export const DASHES: Partial<Record<NonNullable<PlotSeries['style']>, number[]>> = {
  dashed: [7, 4],
  dotted: [2, 3],
};

export function axisTitle({ label, unit }: PlotAxis): string {
  return unit ? `${label} (${formatUnit(unit)})` : label;
}

export function logSplits(min: number, max: number): number[] {
  const splits: number[] = [];
  if (!(min > 0 && max < Infinity)) return splits;
  const digits = max / min > 1e9 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  for (let power = Math.floor(Math.log10(min)); 10 ** power <= max; power++) {
    splits.push(...digits.map((digit) => Number(`${digit}e${power}`)));
  }
  const inside = splits.filter((value) => value >= min && value <= max);
  return inside.length >= 2 ? inside : [min, max];
}

/** Decades only, unless there are too few of them. uPlot's own prints small ones as "0". */
export function logLabels(splits: number[]): string[] {
  const decades = Math.log10((splits.at(-1) ?? 1) / splits[0]);
  const labelled = decades > 2.2 ? '1' : decades > 0.45 ? '125' : '123456789';
  return splits.map((value) =>
    labelled.includes(value.toExponential()[0]) ? formatShort(value, 3) : '',
  );
}

export function linearLabels(splits: number[]): string[] {
  const step = Math.abs(splits[1] - splits[0]) || 1;
  const largest = Math.max(step, ...splits.map(Math.abs));
  // One notation for the whole axis.
  if (step > 9e-4 && largest < 1) return splits.map((value) => String(Number(value.toFixed(5))));
  const digits = Math.min(15, Math.ceil(Math.log10(largest / step)) + 2);
  return splits.map((value) => formatShort(Math.abs(value) < step / 1e6 ? 0 : value, digits));
}

/** Whether a range is no wider than rounding. uPlot's steps would add nothing there, and never end. */
export function isFlat(min: number, max: number): boolean {
  return !(max - min > 1e-12 * Math.abs(max));
}

/** The y range of the data, with a margin. */
export function paddedRange(min: number | null, max: number | null, log = false): [number, number] {
  if (min === null || max === null || !(min <= max)) return log ? [0.1, 1] : [0, 1];
  if (log) return [min / 2, max * 1.3];
  const margin = isFlat(min, max) ? 0.01 * Math.abs(max) || 1 : 0.06 * (max - min);
  return [min === 0 ? 0 : min - margin, max + margin];
}
