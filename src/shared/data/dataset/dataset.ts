import { InputError } from '#shared/base/problems/input-error';
import type { Problem } from '#shared/base/problems/problem';
import { parseUnit } from '#shared/base/units/units';
import type { Correction } from '../meaning/correction';
import type { Rejected } from '../table/raw-table';
import { mostlyRises, TIME_NAME } from '../time/time-column';
import type { Timeline } from '../time/timeline';
import type { Channel } from './channel';
import type { PlacedMarker } from './placed-markers';

/** Samples with their meaning: what every analysis starts from. */
export interface Dataset {
  description: string;
  rows: number;
  /** Null for a table with no time, such as a calibration table. */
  timeline: Timeline | null;
  /** The name of every column of the source, and which of them holds time. */
  columnNames: string[];
  /** `origin` was taken off its values. */
  timeColumn: { column: number; unit: string; values: Float64Array; origin: number } | null;
  /** When the first row reached the computer, in seconds from the start of the recording. */
  firstArrivalS: number;
  channels: Channel[];
  /** The calibrations that have been applied. */
  corrections: Correction[];
  markers: PlacedMarker[];
  rejected: Rejected;
  problems: Problem[];
}

/** In seconds, from whatever the data's clock counts from. */
export function firstStampS({ timeColumn }: Dataset): number | null {
  if (!timeColumn) return null;
  const { origin, values, unit } = timeColumn;
  return (origin + (values.find(Number.isFinite) ?? 0)) * (parseUnit(unit, 'time')?.factor ?? 1);
}

export function requireTime({ timeline, channels }: Dataset): Timeline {
  if (timeline) return timeline;
  const stalled = channels.find(({ name }) => TIME_NAME.test(name));
  if (stalled) {
    throw new InputError(
      'timeNotRising',
      `The column "${stalled.name}" runs backwards or stands still, so it cannot be the time. Sort the rows with the oldest first.`,
      [{ set: 'rate' }],
    );
  }
  const rising = channels.filter(({ values }) => mostlyRises(values)).map(({ name }) => name);
  throw new InputError('noTime', 'There is no time column and no stated sample rate.', [
    { set: 'rate' },
    ...(rising.length > 0 ? [{ set: 'time' as const, choices: rising }] : []),
  ]);
}
