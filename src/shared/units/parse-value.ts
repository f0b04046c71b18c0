import { InputError } from '../errors/input-error';
import { QUANTITIES, type Quantity } from './quantities';
import { parseUnit } from './units';

/** A typed value such as `5h`, `71.5 cm/s` or a bare number, in SI. */
export function parseValue(text: string, quantity: Quantity): number {
  const [, digits, unitText] = /^\s*([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(.*?)\s*$/i.exec(text) ?? [];
  const value = Number(digits);
  const unit = unitText ? parseUnit(unitText, quantity) : { quantity, factor: 1, offset: 0 };
  if (Number.isFinite(value) && unit?.quantity === quantity) {
    return value * unit.factor + unit.offset;
  }
  const { label, offered } = QUANTITIES[quantity];
  const examples = quantity === 'time' ? '90, 90s, 30min or 5h' : `100 or 100${offered[0]}`;
  throw new InputError(`"${text}" is not a ${label.toLowerCase()}. Write it like ${examples}.`);
}

/** A factor, or a ratio such as `1/131` as datasheets give sensitivities. Null if it is neither. */
export function parseScale(text: string): number | null {
  const [over, under = '1', extra] = text.split('/');
  const scale = Number(over) / Number(under);
  return extra === undefined && Number.isFinite(scale) && scale !== 0 ? scale : null;
}
