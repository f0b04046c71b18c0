/** The command line's ways of naming columns, turned into settings. */
import { formatCount } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { applyPreset } from '../devices/presets/apply-preset';
import type { Preset } from '../devices/presets/preset';
import { columnMeanings } from '../meaning/column-header';
import type { Correction } from '../meaning/correction';
import { matchColumns, matchListed } from '../meaning/match-columns';
import type { ChannelSettings, ClockKind, ReadSettings, TimeUnit } from '../meaning/settings';

export interface ReadOptions {
  rateHz?: number;
  time?: { column: string; unit?: TimeUnit };
  clock?: ClockKind;
  names?: string[];
  units?: [column: string, unit: string][];
  scales?: [column: string, factor: number][];
  signed?: [column: string, bits: number][];
  presets?: Preset[];
  corrections?: Correction[];
  /** No column is time. */
  timeless?: boolean;
}

export function applyOptions(
  headers: string[],
  initial: ReadSettings,
  options: ReadOptions,
): ReadSettings {
  let channels: Record<string, ChannelSettings> = { ...initial.channels };
  const set = (column: number, change: ChannelSettings): void => {
    channels[column] = { ...channels[column], ...change };
  };
  if (options.names && options.names.length > headers.length) {
    throw new InputError(
      'tooManyNames',
      `${formatCount(options.names.length, 'name')} were given for ${formatCount(headers.length, 'column')}.`,
      [{ set: 'names' }],
    );
  }
  options.names?.forEach((name, column) => name && set(column, { name }));

  const stored = (options.presets ?? []).reduce<ReadSettings>(
    (settings, preset) => applyPreset(preset, headers, settings),
    { ...initial, channels },
  );
  channels = { ...stored.channels };

  const meanings = columnMeanings(headers, channels);
  const names = meanings.map(({ name }) => name);
  for (const [pattern, unit] of options.units ?? []) {
    for (const column of matchListed(names, pattern)) set(column, { unit });
  }
  for (const [pattern, scale] of options.scales ?? []) {
    for (const column of matchListed(names, pattern)) set(column, { scale });
  }
  for (const [pattern, signedBits] of options.signed ?? []) {
    for (const column of matchListed(names, pattern)) set(column, { signedBits });
  }
  const time = options.time
    ? { column: matchColumns(names, options.time.column)[0], unit: options.time.unit }
    : stored.time;
  // Naming a time column means that it should count, whatever rate was stored.
  const rateHz = options.rateHz ?? ((options.time ?? options.clock) ? undefined : stored.rateHz);
  return {
    rateHz,
    time: options.timeless ? null : time,
    clock: options.clock ?? stored.clock,
    channels,
    corrections: options.corrections ?? stored.corrections,
  };
}
