/** Parsers for option values. What they refuse is a wrong call, with exit status 2. */
import { InvalidArgumentError } from 'commander';
import { messageOf } from '#shared/errors/input-error';
import { parseValue } from '#shared/units/parse-value';
import type { Quantity } from '#shared/units/quantities';

export function measured(
  quantity: Quantity,
  least: 'zero' | 'positive' = 'positive',
): (text: string) => number {
  return (text) => {
    let value: number;
    try {
      value = parseValue(text, quantity);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
    if (value > 0 || (value === 0 && least === 'zero')) return value;
    throw new InvalidArgumentError(
      least === 'zero' ? 'It cannot be negative.' : 'It must be above zero.',
    );
  };
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above zero.');
}

export function list(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

/** For a repeatable `--option NAME=VALUE`. */
export function assignments<T>(
  example: string,
  parse: (text: string) => T,
): (text: string, earlier?: [string, T][]) => [string, T][] {
  return (text, earlier = []) => {
    const [, name, value] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
    if (!name) throw new InvalidArgumentError(`Write it like ${example}.`);
    return [...earlier, [name, parse(value.trim())]];
  };
}
