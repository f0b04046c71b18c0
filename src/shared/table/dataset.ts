import { applyCorrections, describeCorrection } from '../calibration/apply-corrections';
import type { Correction } from '../calibration/correction';
import { InputError } from '../errors/input-error';
import { countsUp, lossesOf } from '../time/counter';
import { paceDoubt } from '../time/host-clock';
import { findOutages } from '../time/outages';
import { findTimeColumn, TIME_NAME, type TimeColumn } from '../time/time-column';
import {
  rowAt,
  timelineOfRate,
  timelineOfStamps,
  type Losses,
  type Timeline,
} from '../time/timeline';
import { formatCount, formatDuration, formatList, formatShort } from '../units/format';
import { parseUnit } from '../units/units';
import type { Channel } from './channel';
import { columnMeanings } from './column-header';
import { withConversions } from './conversions';
import { placeMarkers, type PlacedMarker } from './markers';
import { headersOf, type RawTable, type Rejected } from './raw-table';
import type { ReadSettings, Span } from './settings';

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
/** Above this jitter a clock says nothing about gaps that the user's own rate should keep. */
export const UNEVEN_JITTER = 0.25;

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

/** The user's rate, else the device's clock, else a stated rate, else the times of arrival. */
function findTimeline(
  { rows, source, arrivalS, damage }: RawTable,
  time: TimeColumn | null,
  counted: Losses | null,
  { rateHz }: ReadSettings,
): Timeline | null {
  if (rows === 0) return null;
  const suspected = counted ? [] : damage;
  const outages = findOutages(arrivalS, source.reconnectsS);
  const lossesAtRate = (rate: number): Losses => [
    ...(counted ?? damage).filter(([row]) => !outages.some((outage) => outage.row === row)),
    ...outages.map(({ row, lengthS }) => [row, samplesMissed(lengthS, rate)] as const),
  ];
  const clocked =
    time && timelineOfStamps(time.stamps, counted ?? [], suspected, outages, arrivalS);
  const overriding = rateHz ?? (time?.contradicted ? source.statedRateHz : null);
  if (overriding) {
    const trusted = clocked && (clocked.jitter ?? 0) < UNEVEN_JITTER;
    const losses = trusted ? lossesAt(clocked) : lossesAtRate(overriding);
    return timelineOfRate(
      rows,
      overriding,
      losses,
      rateHz ? 'the rate given' : 'the rate in the preamble',
    );
  }
  if (clocked) return clocked;
  if (source.statedRateHz) {
    return timelineOfRate(
      rows,
      source.statedRateHz,
      lossesAtRate(source.statedRateHz),
      'the rate in the preamble',
    );
  }
  if (!arrivalS) return null;
  const basis = 'the times of arrival';
  const stamps = { basis, values: arrivalS, secondsPerUnit: 1, moduli: [], arrivals: true };
  return timelineOfStamps(stamps, counted ?? [], suspected, outages);
}

function samplesMissed(stepS: number, rateHz: number): number {
  return Math.max(0, Math.round(stepS * rateHz) - 1);
}

function lossesAt({ breaks, timeS, rateHz }: Timeline): Losses {
  return breaks.map((row) => [row, samplesMissed(timeS[row] - timeS[row - 1], rateHz)]);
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

/** The rows within a span, sharing the samples. Times still count from the first row of the whole. */
export function selectSpan(dataset: Dataset, { fromS, toS }: Span = {}): Dataset {
  if (fromS === undefined && toS === undefined) return dataset;
  const timeline = requireTime(dataset);
  const { timeS, rateHz } = timeline;
  // A hair of slack, so that rounding does not decide a row that lies on a limit.
  const slack = 1e-6 / rateHz;
  const start = rowAt(timeS, (fromS ?? -Infinity) - slack);
  const end = rowAt(timeS, (toS ?? Infinity) + slack);
  if (end <= start) {
    const last = timeS[timeS.length - 1];
    throw new InputError(
      `There are no rows from ${formatShort(fromS ?? 0)} s to ${formatShort(toS ?? last)} s. ` +
        `Choose a span within the ${formatDuration(last)} that the data last (--from S, --to S).`,
    );
  }
  return selectRows(dataset, start, end);
}

export function selectRows(dataset: Dataset, start: number, end: number): Dataset {
  const timeline = requireTime(dataset);
  const { timeS, breaks } = timeline;
  return {
    ...dataset,
    rows: end - start,
    timeColumn: dataset.timeColumn && {
      ...dataset.timeColumn,
      values: dataset.timeColumn.values.subarray(start, end),
    },
    timeline: {
      ...timeline,
      timeS: timeS.subarray(start, end),
      stampedS: timeline.stampedS?.subarray(start, end),
      breaks: breaks.filter((row) => row > start && row < end).map((row) => row - start),
    },
    channels: dataset.channels.map((channel) => ({
      ...channel,
      values: channel.values.subarray(start, end),
    })),
  };
}
