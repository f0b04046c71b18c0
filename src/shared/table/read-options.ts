/** The command line's ways of naming columns, turned into settings. */
import type { Correction } from '../calibration/correction';
import { InputError } from '../errors/input-error';
import { formatCount, formatList } from '../units/format';
import type { Channel } from './channel';
import { columnMeanings } from './column-header';
import type { Dataset } from './dataset';
import type { Source } from './raw-table';
import type { ChannelSettings, ReadSettings, TimeUnit } from './settings';

/** A column is given by name, by 1-based position, or by a name with `*` in it. */
export interface ReadOptions {
  rateHz?: number;
  time?: { column: string; unit?: TimeUnit };
  names?: string[];
  units?: [column: string, unit: string][];
  scales?: [column: string, factor: number][];
  corrections?: Correction[];
  /** No column is time. */
  timeless?: boolean;
}

export function matchColumns(names: readonly string[], pattern: string): number[] {
  const exact = names.indexOf(pattern);
  if (exact >= 0) return [exact];
  if (/^\d+$/.test(pattern) && names[Number(pattern) - 1] !== undefined)
    return [Number(pattern) - 1];
  const parts = pattern
    .split('*')
    .map((part) =>
      part.replace(/[^\p{L}\d]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`),
    );
  for (const flags of ['su', 'sui']) {
    const wildcard = new RegExp(`^${parts.join('.*')}$`, flags);
    const found = names.flatMap((name, column) => (wildcard.test(name) ? [column] : []));
    if (found.length > 0) return found;
  }
  const known = formatList(
    names.map((name) => `"${name}"`),
    20,
  );
  throw new InputError(`There is no column "${pattern}". The columns are ${known}.`);
}

export function applyOptions(
  source: Source,
  stored: ReadSettings,
  options: ReadOptions,
): ReadSettings {
  const headers = source.columns.map(({ header }) => header);
  const channels: Record<string, ChannelSettings> = { ...stored.channels };
  const set = (column: number, change: ChannelSettings): void => {
    channels[column] = { ...channels[column], ...change };
  };
  if (options.names && options.names.length > headers.length) {
    throw new InputError(
      `${formatCount(options.names.length, 'name')} were given for ` +
        `${formatCount(headers.length, 'column')} (--names).`,
    );
  }
  options.names?.forEach((name, column) => name && set(column, { name }));

  const meanings = columnMeanings(headers, channels);
  const names = meanings.map(({ name }) => name);
  for (const [pattern, unit] of options.units ?? []) {
    for (const column of matchColumns(names, pattern)) set(column, { unit });
  }
  for (const [pattern, scale] of options.scales ?? []) {
    for (const column of matchColumns(names, pattern)) set(column, { scale });
  }
  const time = options.time
    ? { column: matchColumns(names, options.time.column)[0], unit: options.time.unit }
    : stored.time;
  // Naming a time column means that it should count, whatever rate was stored.
  const rateHz = options.rateHz ?? (options.time ? undefined : stored.rateHz);
  return {
    rateHz,
    time: options.timeless ? null : time,
    channels,
    corrections: options.corrections ?? stored.corrections,
  };
}

/** The channels that patterns name, in the order asked for. */
export function selectChannels(
  { channels, columnNames }: Dataset,
  patterns: readonly string[],
): Channel[] {
  const chosen = patterns.flatMap((pattern) => {
    const columns = matchColumns(columnNames, pattern);
    const found = channels.filter(({ column }) => columns.includes(column));
    if (found.length > 0) return found;
    throw new InputError(`Column "${pattern}" holds time or text, so it is not a channel.`);
  });
  return [...new Set(chosen)];
}
