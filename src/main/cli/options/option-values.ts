/** Parsers for option values. What they refuse is a wrong call, with exit status 2. */
import { InvalidArgumentError } from 'commander';
import { messageOf } from '#shared/base/problems/input-error';
import {
  parseNonNegative,
  parsePositive,
  parseValue,
  parseWhole,
} from '#shared/base/units/parse-value';
import type { Quantity } from '#shared/base/units/quantities';

export function checked<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export function positive(quantity?: Quantity): (text: string) => number {
  return checked((text) => parsePositive(text, quantity));
}

export function nonNegative(quantity?: Quantity): (text: string) => number {
  return checked((text) => parseNonNegative(text, quantity));
}

export function signed(quantity: Quantity): (text: string) => number {
  return checked((text) => parseValue(text, quantity));
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return checked((text) => parseWhole(text, least, most));
}

export function list(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

export function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function repeatableList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...list(text)];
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
