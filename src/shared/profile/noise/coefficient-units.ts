import { RADIANS_PER_DEGREE, STANDARD_GRAVITY } from '#shared/base/units/quantities';
import type { Term } from './terms';

/** The unit of a term's coefficient, for a channel in `unit`. */
export function coefficientUnit(term: Term, unit: string | null): string {
  const own = unit ?? 'units';
  const perSecond = { 'rad/s': 'rad/s^2', 'm/s^2': 'm/s^3' }[own] ?? `${own}/s`;
  return {
    quantization: { 'rad/s': 'rad', 'm/s^2': 'm/s' }[own] ?? `${own}*s`,
    white: `${own}/sqrt(Hz)`,
    biasInstability: own,
    randomWalk: `${perSecond}/sqrt(Hz)`,
    ramp: perSecond,
  }[term];
}

/** Datasheet value = factor · SI value. */
export interface DatasheetUnit {
  unit: string;
  factor: number;
}

const MICRO_G = 1e6 / STANDARD_GRAVITY;
const DATASHEET_UNITS = new Map<string | null, Partial<Record<Term, DatasheetUnit>>>([
  [
    'rad/s',
    {
      white: { unit: 'deg/sqrt(h)', factor: 60 / RADIANS_PER_DEGREE },
      biasInstability: { unit: 'deg/h', factor: 3600 / RADIANS_PER_DEGREE },
      randomWalk: { unit: 'deg/h/sqrt(h)', factor: (3600 * 60) / RADIANS_PER_DEGREE },
    },
  ],
  [
    'm/s^2',
    {
      white: { unit: 'ug/sqrt(Hz)', factor: MICRO_G },
      biasInstability: { unit: 'ug', factor: MICRO_G },
      randomWalk: { unit: 'ug/sqrt(h)', factor: 60 * MICRO_G },
    },
  ],
]);

export function datasheetUnit(term: Term, unit: string | null): DatasheetUnit | null {
  return DATASHEET_UNITS.get(unit)?.[term] ?? null;
}
