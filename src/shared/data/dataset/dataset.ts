import { applyCorrections, describeCorrection } from '../calibration/apply-corrections';
import type { Correction } from '../calibration/correction';
import { InputError } from '../errors/input-error';
import { countsUp, lossesOf } from '../time/counter';
import { findTimeline } from '../time/find-timeline';
import { paceDoubt } from '../time/host-clock';
import { findTimeColumn, TIME_NAME } from '../time/time-column';
import type { Timeline } from '../time/timeline';
import { formatCount, formatList } from '../units/format';
import { parseUnit } from '../units/units';
import type { Channel } from './channel';
import { columnMeanings } from './column-header';
import { withConversions } from './conversions';
import { placeMarkers, type PlacedMarker } from './markers';
import { headersOf, type RawTable, type Rejected } from './raw-table';
import type { ReadSettings } from './settings';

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
  warnings: string[];
}

const COUNTER_NAME =
  /^(?:n|i|#|no\.?|nr|id|idx|c1)$|seq|count(?:er)?$|cnt|sample|index|packet|frame|entry_id/i;

export function toDataset(table: RawTable, settings: ReadSettings = {}): Dataset {
  const { source, rows, rejected } = table;
  const meanings = columnMeanings(headersOf(source), settings.channels);
  const time = findTimeColumn(table, meanings, table.ofPorts ? undefined : settings.time);

  const channels = source.columns.flatMap(({ kind, origin, clock }, column): Channel[] => {
    const written = table.values[column];
    const holdsNumbers =
      kind === 'number' || kind === 'status' || (kind === 'blank' && written.some(Number.isFinite));
    if (!holdsNumbers || time?.columns.includes(column)) return [];
    const values = origin ? written.map((value) => value + Number(origin)) : written;
    const meaning = meanings[column];
    const { quantity, conversion } = settings.channels?.[column] ?? {};
    const unset = !meaning.quantity && !meaning.unit && quantity !== null && !conversion;
    const counter = unset && COUNTER_NAME.test(meaning.name) && countsUp(values);
    return [
      {
        ...meaning,
        quantity: counter ? 'counter' : meaning.quantity,
        column,
        values,
        clock,
      },
    ];
  });

  const counter = channels.find(({ quantity }) => quantity === 'counter');
  const timeline = findTimeline(table, time, counter ? lossesOf(counter.values) : null, settings);
  // The clock of a log of attempts is meant to start again with each.
  const expected = (warning: string): boolean =>
    meanings[0].name === 'attempt' && warning.includes('started again');
  const warnings = [
    ...source.warnings,
    ...(timeline?.warnings ?? []).filter((warning) => !expected(warning)),
  ];
  if (source.reconnectsS)
    warnings.push(
      `The device was out of reach and came back ${formatCount(source.reconnectsS.length, 'time')}. What it sent meanwhile is missing.`,
    );
  if (time && timeline && !settings.rateHz && meanings[0].name !== 'attempt')
    warnings.push(...paceDoubt(timeline, table.arrivalS));
  if (time?.doubt && !time.contradicted && !settings.rateHz) warnings.push(time.doubt);
  source.columns.forEach(({ kind }, column) => {
    const name = settings.channels?.[column]?.name;
    if (kind === 'text' && name) {
      warnings.push(
        `The name "${name}" went to column ${column + 1}, which holds text. Names count every column.`,
      );
    }
  });
  if (rejected.count > 0 && !source.joined) {
    const [{ line, text }] = rejected.examples;
    warnings.push(
      `${formatCount(rejected.count, 'line')} could not be read, the first being line ` +
        `${formatCount(line)}: "${text.slice(0, 60)}".`,
    );
  }
  const dataset: Dataset = {
    description: source.description,
    rows,
    timeline,
    columnNames: meanings.map(({ name }) => name),
    timeColumn: time && {
      column: time.columns[0],
      unit: time.unit,
      values: time.stamps.values,
      origin: Number(source.columns[time.columns[0]].origin ?? 0),
    },
    firstArrivalS: table.arrivalS?.[0] ?? 0,
    channels,
    corrections: [],
    markers: timeline ? placeMarkers(table.markers ?? [], timeline, table.arrivalS) : [],
    rejected,
    warnings,
  };
  const { corrections = [] } = settings;
  const corrected = applyCorrections(withConversions(dataset, settings.channels), corrections);
  const unused = corrections.length > 0 && corrected.corrections.length === 0;
  const complaint = `The ${formatList(corrections.map(describeCorrection))} was not applied: no channels here have those names and that unit.`;
  return unused ? { ...corrected, warnings: [...corrected.warnings, complaint] } : corrected;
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
      `The column "${stalled.name}" runs backwards or stands still, so it cannot be the time. ` +
        'Sort the rows with the oldest first, or give the rate (--rate HZ).',
    );
  }
  throw new InputError(
    'There is no time column and no stated sample rate. Give the rate (--rate HZ), ' +
      'or say which column holds time (--time COLUMN).',
  );
}
