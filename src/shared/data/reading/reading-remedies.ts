/** Remedies that change what a table's numbers mean, or how its bytes are parsed. */
import { z } from 'zod';
import { InputError } from '#shared/base/problems/input-error';
import { parsePositive, parseScale } from '#shared/base/units/parse-value';
import { parseUnit } from '#shared/base/units/units';
import { readSettingsSchema, TIME_UNITS, type ReadSettings } from '../meaning/settings';
import { LIMITS } from '../table/limits';
import type { TextOptions } from '../text/line-format';
import { applyOptions, type ReadOptions } from './read-options';

export const MEANING_SETTINGS = ['rate', 'time', 'timeUnit', 'names', 'unit', 'scale'] as const;
export const PARSING_SETTINGS = [
  'decimal',
  'encoding',
  'frame',
  'topic',
  'sheet',
  'variable',
  'member',
  'reparse',
] as const;

export const amendmentSchema = z.object({
  set: z.enum(MEANING_SETTINGS),
  of: z.array(z.string()).max(LIMITS.columns).optional(),
  value: z.string().max(8000),
});
export type Amendment = z.infer<typeof amendmentSchema>;

/** From `COLUMN` or `COLUMN:UNIT`. */
export function parseTimeColumn(text: string): ReadOptions['time'] {
  const [, column, unitText] = /^(.+):([^:]*)$/s.exec(text) ?? [];
  if (!column) return { column: text };
  const unit = TIME_UNITS.find((symbol) => symbol === parseUnit(unitText, 'time')?.symbol);
  if (unit) return { column, unit };
  throw new InputError('badValue', `The unit must be one of ${TIME_UNITS.join(', ')}.`);
}

function optionsOf({ set, of = [], value }: Amendment): ReadOptions {
  switch (set) {
    case 'rate':
      return { rateHz: parsePositive(value, 'frequency') };
    case 'time':
      return { time: parseTimeColumn(value) };
    case 'timeUnit':
      return { time: parseTimeColumn(`${of[0]}:${value}`) };
    case 'names':
      return { names: value.split(',').map((name) => name.trim()) };
    case 'unit':
      return { units: of.map((column) => [column, value]) };
    case 'scale':
      return { scales: of.map((column) => [column, parseScale(value)]) };
  }
}

export function amended(
  headers: string[],
  settings: ReadSettings,
  amendment: Amendment,
): ReadSettings {
  const parsed = readSettingsSchema.safeParse(
    applyOptions(headers, settings, optionsOf(amendment)),
  );
  if (parsed.success) return parsed.data;
  throw new InputError('badValue', `That cannot be used. ${parsed.error.issues[0].message}.`);
}

export function reparsed(
  options: TextOptions,
  set: (typeof PARSING_SETTINGS)[number],
  value: string,
): TextOptions {
  if (set === 'reparse') return options;
  const ofText = set === 'decimal' || set === 'encoding' || set === 'frame';
  return { ...options, ...(ofText ? { [set]: value } : { parts: [value] }) };
}
