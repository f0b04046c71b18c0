import { formatNumber, formatUnit } from '#shared/base/format';
import { coefficientUnit, datasheetUnit } from './coefficient-units';
import type { Term } from './terms';

export interface Figures {
  value: number | null;
  lower: number | null;
  upper: number | null;
}

/** A coefficient in words, the same in a terminal and in a view. */
export interface CoefficientText {
  /** "9.72e-5", or "< 3.7e-5" for a bound. */
  value: string;
  unit: string;
  /** "9.70e-5 to 9.74e-5", "not resolved", or empty for a published value. */
  interval: string;
  /** "0.334 deg/√h", or empty. */
  datasheet: string;
}

export function describeCoefficient(
  term: Term,
  figures: Figures | undefined,
  unit: string | null,
): CoefficientText {
  if (!figures) return { value: '–', unit: '', interval: 'not given', datasheet: '' };
  const { value, lower, upper } = figures;
  const narrow = value !== null && lower !== null && upper !== null && upper - lower < 0.02 * value;
  const digits = value === null ? 2 : narrow ? 4 : 3;
  const scaled = (factor: number): string =>
    `${value === null ? '< ' : ''}${formatNumber(Number((factor * (value ?? upper ?? NaN)).toPrecision(digits)), digits)}`;
  const datasheet = datasheetUnit(term, unit);
  const range =
    lower === null ? '' : `${formatNumber(lower, digits)} to ${formatNumber(upper, digits)}`;
  return {
    value: scaled(1),
    unit: formatUnit(coefficientUnit(term, unit)),
    interval: value === null ? 'not resolved' : range,
    datasheet: datasheet ? `${scaled(datasheet.factor)} ${formatUnit(datasheet.unit)}` : '',
  };
}

/** Rounded to what an estimate of how long to record is worth. */
export function roughDuration(seconds: number): [size: number, unit: 'min' | 'h'] {
  const [size, unit] = seconds < 5400 ? [60, 'min' as const] : [3600, 'h' as const];
  return [Number(Math.ceil(seconds / size).toPrecision(2)), unit];
}

/** How long to record for an unresolved term. */
export function describeWait(resolveAfterS: number | null): string {
  if (resolveAfterS === null) return 'no practical record would show it';
  return `record at least ${roughDuration(resolveAfterS).join(' ')}`;
}
