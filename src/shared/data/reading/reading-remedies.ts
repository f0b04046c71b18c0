/** Remedies that change what a table's numbers mean, or how its bytes are parsed. */
import { z } from 'zod';
import { InputError } from '#shared/base/problems/input-error';
import { MEANING_SETTINGS, type PARSING_SETTINGS } from '#shared/base/problems/remedy';
import { parsePositive, parseScale } from '#shared/base/units/parse-value';
import { parseUnit } from '#shared/base/units/units';
import { parsePresetChoice } from '../devices/presets/preset';
import {
  CLOCK_KINDS,
  readSettingsSchema,
  TIME_UNITS,
  type ReadSettings,
} from '../meaning/settings';
import { LIMITS } from '../table/limits';
import type { TextOptions } from '../text/line-format';
import { applyOptions, type ReadOptions } from './read-options';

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

export function parseBits(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 2 && Number(text) <= 48) return Number(text);
  throw new InputError('badValue', 'A count has from 2 to 48 bits.');
}

export function parseBlock(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= LIMITS.columns) return Number(text);
  throw new InputError('badValue', `A block is a whole number of lines, up to ${LIMITS.columns}.`);
}

function optionsOf({ set, of = [], value }: Amendment): ReadOptions {
  switch (set) {
    case 'rate':
      return { rateHz: parsePositive(value, 'frequency') };
    case 'time':
      return { time: parseTimeColumn(value) };
    case 'timeUnit':
      return { time: parseTimeColumn(`${of[0]}:${value}`) };
    case 'clock':
      return { clock: CLOCK_KINDS.find((kind) => kind === value) };
    case 'preset':
      return { presets: [parsePresetChoice(value)] };
    case 'names':
      return { names: value.split(',').map((name) => name.trim()) };
    case 'unit':
      return { units: of.map((column) => [column, value]) };
    case 'signed':
      return { signed: of.map((column) => [column, parseBits(value)]) };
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
  if (set === 'block') return { ...options, block: parseBlock(value) };
  const ofText = set === 'decimal' || set === 'base' || set === 'encoding' || set === 'frame';
  return { ...options, ...(ofText ? { [set]: value } : { parts: [value] }) };
}
