import type { ReadSettings } from './settings';

/** Settings for a table whose columns have changed. Each goes with its header, or is dropped with it. */
export function carrySettings(
  settings: ReadSettings,
  before: readonly string[],
  after: readonly string[],
): ReadSettings {
  const placeOf = (column: number): number => {
    const header = before[column];
    if (header) return after[column] === header ? column : after.indexOf(header);
    return before.length === after.length && !after[column] ? column : -1;
  };
  const channels = Object.entries(settings.channels ?? {}).flatMap(([column, channel]) =>
    placeOf(Number(column)) < 0 ? [] : [[placeOf(Number(column)), channel] as const],
  );
  const { time } = settings;
  const timeAt = time ? placeOf(time.column) : -1;
  return {
    ...settings,
    channels: Object.fromEntries(channels),
    time: time && (timeAt < 0 ? undefined : { ...time, column: timeAt }),
  };
}
