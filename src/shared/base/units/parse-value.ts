import { InputError } from '../problems/input-error';
import { QUANTITIES, type Quantity } from './quantities';
import { parseUnit } from './units';

/** A typed value such as `5h`, `71.5 cm/s` or a bare number, in SI. */
export function parseValue(text: string, quantity: Quantity): number {
  const [, digits, unitText] = /^\s*([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(.*?)\s*$/i.exec(text) ?? [];
  const value = Number(digits);
  // A resistor is spoken of as 10k.
  const spelling =
    quantity === 'resistance' && /^[kM]$/.test(unitText) ? `${unitText}ohm` : unitText;
  const unit = unitText ? parseUnit(spelling, quantity) : { quantity, factor: 1, offset: 0 };
  if (Number.isFinite(value) && unit?.quantity === quantity) {
    return value * unit.factor + unit.offset;
  }
  const { label, offered } = QUANTITIES[quantity];
  const examples = quantity === 'time' ? '90, 90s, 30min or 5h' : `100 or 100${offered[0]}`;
  throw new InputError(
    'badValue',
    `"${text}" is not a ${label.toLowerCase()}. Write it like ${examples}.`,
  );
}

export function parsePositive(text: string, quantity?: Quantity): number {
  const value = quantity ? parseValue(text, quantity) : Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new InputError('badValue', 'It must be a number above zero.');
}

export function parseNonNegative(text: string, quantity?: Quantity): number {
  const value = quantity ? parseValue(text, quantity) : Number(text.trim() || NaN);
  if (value >= 0 && value < Infinity) return value;
  throw new InputError('badValue', 'It must be a number, and not a negative one.');
}

export function parseNumber(text: string): number {
  const value = Number(text.trim() || NaN);
  if (Number.isFinite(value)) return value;
  throw new InputError('badValue', 'It must be a plain number, such as 0.5 or 2e-3.');
}

export function parseShare(text: string): number {
  const value = parseNumber(text);
  if (value >= 0 && value <= 1) return value;
  throw new InputError('badValue', 'It must be a number from 0 to 1.');
}

export function parseWhole(text: string, least: number, most: number): number {
  if (/^\s*\d+\s*$/.test(text) && Number(text) >= least && Number(text) <= most)
    return Number(text);
  throw new InputError('badValue', `It must be a whole number from ${least} to ${most}.`);
}

/** A factor, or a ratio such as `1/131` as datasheets give sensitivities. */
export function parseScale(text: string): number {
  const [over, under = '1', extra] = text.split('/');
  const scale = Number(over) / Number(under);
  if (extra === undefined && Number.isFinite(scale) && scale !== 0) return scale;
  throw new InputError(
    'badValue',
    'A scale is a number other than zero, or a ratio such as 1/131.',
  );
}

export interface Size {
  size: number;
  unit?: string | null;
}

/** A size of any quantity: in SI if it has a unit, and otherwise as it is. */
export function parseSize(text: string): Size {
  const quantity = parseUnit(text.replace(/^[\s\d.+-]+(?:e[+-]?\d+)?/i, ''))?.quantity;
  return { size: parsePositive(text, quantity), unit: quantity && QUANTITIES[quantity].si };
}

/** Checks a size, and keeps it as it was written. */
export function sizeText(text: string): string {
  parseSize(text);
  return text;
}
