import { formatCount, formatList } from '#shared/base/format';
import { about, InputError } from '#shared/base/problems/input-error';
import { unknownName } from '#shared/base/problems/unknown-name';
import { carrySettings } from '../../meaning/carry-settings';
import { columnMeanings } from '../../meaning/column-header';
import { matchColumns } from '../../meaning/match-columns';
import type { ReadSettings } from '../../meaning/settings';
import { BUILT_IN_PRESETS, type BuiltInPreset } from './built-in';
import type { Preset, PresetChoice, SavedPreset } from './preset';

/** A built-in preset, and every option with its default. It refuses what no stream could make right. */
export function resolvePreset({
  name,
  options,
}: PresetChoice): [BuiltInPreset, Record<string, string>] {
  const preset = BUILT_IN_PRESETS.get(name);
  if (!preset) throw unknownName('preset', name, [...BUILT_IN_PRESETS.keys()]);
  const known = Object.keys(preset.options);
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray) throw unknownName(`option of ${name}`, stray, known);
  const entries = Object.entries(preset.options).map(([key, { label, choices, otherwise }]) => {
    const value = options[key]?.trim() || (choices?.[0] ?? otherwise);
    if (value === undefined)
      throw new InputError('presetOptionMissing', `Give the ${label.toLowerCase()}.`, [
        { set: 'presetOption', of: [`${name}:${key}`] },
      ]);
    if (choices && !choices.includes(value))
      throw new InputError('badValue', `"${key}" of ${name} is one of ${choices.join(', ')}.`);
    return [key, value];
  });
  const all: Record<string, string> = Object.fromEntries(entries);
  about(preset.title, () => preset.settings(columnMeanings([''])[0], all));
  return [preset, all];
}

function applySaved(saved: SavedPreset, headers: string[], settings: ReadSettings): ReadSettings {
  const carried = carrySettings(saved.settings, saved.headers, headers);
  const count = ({ channels = {} }: ReadSettings): number => Object.keys(channels).length;
  if (count(carried) === 0 && count(saved.settings) > 0) {
    const own = saved.headers.some(Boolean)
      ? `the columns ${formatList(saved.headers)}`
      : `${formatCount(saved.headers.length, 'column')} with no header`;
    throw new InputError(
      'presetUnmatched',
      `The preset "${saved.name}" is for ${own}, and these are others.`,
    );
  }
  return { ...settings, ...carried, channels: { ...settings.channels, ...carried.channels } };
}

export function applyPreset(
  choice: Preset,
  headers: string[],
  settings: ReadSettings,
): ReadSettings {
  if ('saved' in choice) return applySaved(choice.saved, headers, settings);
  const [preset, options] = resolvePreset(choice);
  const channels = { ...settings.channels };
  const nameless = headers.every((header, column) => !header && !channels[column]?.name);
  preset.unnamed
    ?.find(({ length }) => nameless && length === headers.length)
    ?.forEach((name, column) => (channels[column] = { ...channels[column], name }));

  const meanings = columnMeanings(headers, channels);
  const names = meanings.map(({ name }) => name);
  const columns = options.column ? matchColumns(names, options.column) : [...names.keys()];
  const changed = columns.filter((column) => {
    const change = preset.settings(meanings[column], options);
    if (change) channels[column] = { ...channels[column], ...change };
    return change;
  });
  if (changed.length > 0) return { ...settings, channels };
  throw new InputError(
    'presetUnmatched',
    `No column holds an ${preset.title}'s raw counts. They need names such as ax and gx, and no unit. Names count every column, the time too.`,
    [{ set: 'names' }],
  );
}
