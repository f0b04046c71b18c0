import * as z from 'zod';
import { InputError } from '#shared/base/problems/input-error';
import type { StoredFormat } from '#shared/base/stored/versioned';
import { readSettingsSchema } from '../../meaning/settings';
import { textOptionsSchema } from '../../text/line-format';

/** A user's own device: how its stream is parsed, and what its columns mean. */
const savedPresetSchema = z.looseObject({
  format: z.literal('sensorbench-preset'),
  version: z.literal(1),
  name: z.string().max(200),
  baudRate: z.int().positive().optional(),
  textOptions: textOptionsSchema,
  /** Those of the stream that `settings` were made for. */
  headers: z.array(z.string()),
  settings: readSettingsSchema,
});
export type SavedPreset = z.infer<typeof savedPresetSchema>;

export const PRESET_FORMAT: StoredFormat<SavedPreset> = {
  kind: 'preset',
  version: 1,
  schema: savedPresetSchema,
};

/** A built-in preset with its options, or a saved one by its name. */
export const presetChoiceSchema = z.object({
  name: z.string().regex(/^[^./\\:\0][^/\\:\0]{0,199}$/),
  options: z.record(z.string().max(40), z.string().max(200)),
});
export type PresetChoice = z.infer<typeof presetChoiceSchema>;

/** From `NAME` or `NAME:OPTION=VALUE,…`. */
export function parsePresetChoice(text: string): PresetChoice {
  const [, name = text, given] = /^(.+?):(\w+=.*)$/s.exec(text) ?? [];
  const options = (given?.split(',') ?? []).map((each) => {
    const [, option, value] = /^\s*([^=]+?)\s*=(.+)$/s.exec(each) ?? [];
    if (option) return [option, value.trim()];
    throw new InputError('badValue', 'Options are written like mpu6050:accel=4,gyro=500.');
  });
  return { name, options: Object.fromEntries(options) };
}

export type Preset = PresetChoice | { saved: SavedPreset };
