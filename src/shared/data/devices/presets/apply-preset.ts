import { formatCount, formatList } from '#shared/base/format';
import { about, InputError } from '#shared/base/problems/input-error';
import { unknownName } from '#shared/base/problems/unknown-name';
import { parseUnit } from '#shared/base/units/units';
import { carrySettings } from '../../meaning/carry-settings';
import { columnMeaning, columnMeanings } from '../../meaning/column-header';
import { matchColumns } from '../../meaning/match-columns';
import type { ReadSettings } from '../../meaning/settings';
import { TIME_NAME } from '../../time/time-column';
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
  const before = columnMeanings(headers, channels);
  const nameless = [...before.keys()].filter((column) => {
    const { name, quantity, unit } = before[column];
    return (
      !quantity &&
      !unit &&
      !TIME_NAME.test(name) &&
      column !== settings.time?.column &&
      name !== 'sample'
    );
  });
  const recognised = before.some(
    (meaning) => meaning.axis && meaning.quantity && preset.settings(meaning, options),
  );
  const axesOnly = nameless.length === 3 && nameless.every((column) => before[column].axis);
  preset.unnamed
    ?.find(({ length }) => !recognised && length === nameless.length)
    ?.forEach((name, i, names) => {
      // The order may be x, z, y, as in a compass's registers.
      const own = axesOnly ? names[0][0] + before[nameless[i]].axis : name;
      channels[nameless[i]] = { ...channels[nameless[i]], name: own };
    });

  const meanings = columnMeanings(headers, channels);
  const names = meanings.map(({ name }) => name);
  const columns = options.column ? matchColumns(names, options.column) : [...names.keys()];
  // Beside bare counts, a column whose header states a unit has been converted already.
  const converted = (column: number): boolean =>
    parseUnit(columnMeaning(headers[column], column).unit ?? '') !== null;
  const own = columns.filter((column) => preset.settings(meanings[column], options));
  const bare = own.filter((column) => !converted(column));
  const wanted =
    bare.length > 0
      ? bare
      : own.filter((column) => options.column || meanings[column].quantity !== 'temperature');
  const changed = wanted.filter((column) => {
    const change = preset.settings(meanings[column], options);
    if (change) channels[column] = { ...channels[column], ...change };
    return change;
  });
  if (changed.length > 0) return { ...settings, channels };
  throw new InputError(
    'presetUnmatched',
    `No column holds the ${preset.title}'s raw counts. They need names such as ${formatList(preset.unnamed?.[0].filter((name) => name.endsWith('x')) ?? [])}. Names count every column, the time too.`,
    [{ set: 'names' }],
  );
}
