import { formatCount, formatList } from '#shared/base/format';
import { warning } from '#shared/base/problems/problem';
import type { Channel } from '../dataset/channel';
import type { Dataset } from '../dataset/dataset';
import { placeMarkers } from '../dataset/placed-markers';
import { columnMeanings, type ColumnMeaning } from '../meaning/column-header';
import type { ReadSettings } from '../meaning/settings';
import { withAxes } from '../physics/triads';
import { contradictedUnits } from '../physics/unit-problems';
import { headersOf, type RawTable } from '../table/raw-table';
import { countsUp, isSawtooth, lossesOf } from '../time/counter';
import { fastestOf, findTimeline } from '../time/find-timeline';
import { paceDoubt } from '../time/host-clock';
import { orderOfStamps, withRowsIn } from '../time/late-rows';
import { neverFalls } from '../time/repair-stamps';
import { findTimeColumn, type TimeColumn } from '../time/time-column';
import { applyCorrections, describeCorrection } from './apply-corrections';
import { withConversions } from './conversions';

const COUNTER_NAME =
  /^(?:n|i|#|no\.?|nr|id|idx|c1)$|seq|count(?:er)?$|cnt|sample|index|packet|frame|entry_id/i;

/** A first column of this name numbers repeated runs, whose clock is meant to start again with each. */
const RUN_NUMBER = /^(?:attempt|trial|run)$/;

/** A counter that keeps its order shows that the stamps are at fault, not the rows. */
function inTimeOrder(
  table: RawTable,
  time: TimeColumn | null,
  meanings: ColumnMeaning[],
): [RawTable, moved: number] {
  if (!time || neverFalls(time.stamps.values)) return [table, 0];
  const counted = meanings.some(
    ({ name }, i) =>
      !time.columns.includes(i) &&
      COUNTER_NAME.test(name) &&
      countsUp(table.values[i]) &&
      neverFalls(table.values[i]),
  );
  const late = counted ? null : orderOfStamps(time.stamps.values, fastestOf(table, time) !== null);
  return late ? [withRowsIn(table, late.order), late.moved] : [table, 0];
}

export function toDataset(written: RawTable, settings: ReadSettings = {}): Dataset {
  const { source, rows, rejected } = written;
  const meanings = columnMeanings(headersOf(source), settings.channels);
  const timeOf = (own: RawTable): TimeColumn | null =>
    findTimeColumn(own, meanings, own.ofPorts ? undefined : settings.time);
  const unsorted = timeOf(written);
  const [table, moved] = inTimeOrder(written, unsorted, meanings);
  const time = moved > 0 ? timeOf(table) : unsorted;

  const found = source.columns.flatMap(({ kind, origin, clock }, column): Channel[] => {
    const own = table.values[column];
    const holdsNumbers =
      kind === 'number' || kind === 'status' || (kind === 'blank' && own.some(Number.isFinite));
    if (!holdsNumbers || time?.columns.includes(column)) return [];
    const values = origin ? own.map((value) => value + Number(origin)) : own;
    const meaning = meanings[column];
    const { quantity, conversion } = settings.channels?.[column] ?? {};
    const unset = !meaning.quantity && !meaning.unit && quantity !== null && !conversion;
    const counter =
      unset &&
      COUNTER_NAME.test(meaning.name) &&
      countsUp(values) &&
      !(meaning.name === 'c1' && isSawtooth(values));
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

  const channels = withAxes(found, ({ column }) => settings.channels?.[column]?.axis === null);
  const counter = channels.find(({ quantity }) => quantity === 'counter');
  const timeline = findTimeline(table, time, counter ? lossesOf(counter.values) : null, settings);
  const ofRuns = RUN_NUMBER.test(meanings[0].name);

  const problems = [
    ...source.problems,
    ...(timeline?.problems ?? []).filter(({ kind }) => !(ofRuns && kind === 'clockRestarted')),
  ];
  if (moved > 0)
    problems.push(
      warning(
        'lateRows',
        `${formatCount(moved, 'row')} came after later ones, and the rows were sorted by their stamps.`,
      ),
    );
  if (source.reconnectsS)
    problems.push(
      warning(
        'reconnected',
        `The device was out of reach and came back ${formatCount(source.reconnectsS.length, 'time')}. What it sent meanwhile is missing.`,
      ),
    );
  if (time && timeline && !settings.rateHz && !ofRuns)
    problems.push(...paceDoubt(timeline, table.arrivalS));
  if (time?.doubt && !time.contradicted && !settings.rateHz) problems.push(time.doubt);
  source.columns.forEach(({ kind }, column) => {
    const name = settings.channels?.[column]?.name;
    if (kind === 'text' && name) {
      problems.push(
        warning(
          'nameOnText',
          `The name "${name}" went to column ${column + 1}, which holds text. Names count every column.`,
        ),
      );
    }
  });
  if (rejected.count > 0 && !source.joined) {
    const [{ line, text }] = rejected.examples;
    problems.push(
      warning(
        'rejectedLines',
        `${formatCount(rejected.count, 'line')} could not be read, the first being line ` +
          `${formatCount(line)}: "${text.slice(0, 60)}".`,
      ),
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
      origin: time.ofDay ? 0 : Number(source.columns[time.columns[0]].origin ?? 0),
    },
    firstArrivalS: table.arrivalS?.[0] ?? 0,
    channels,
    corrections: [],
    markers: timeline ? placeMarkers(table.markers ?? [], timeline, table.arrivalS) : [],
    rejected,
    problems,
  };
  const { corrections = [] } = settings;
  const corrected = applyCorrections(withConversions(dataset, settings.channels), corrections);
  const unused = corrections.length > 0 && corrected.corrections.length === 0;
  const complaint = warning(
    'calibrationUnused',
    `The ${formatList(corrections.map(describeCorrection))} was not applied: no channels here have those names and that unit.`,
  );
  return {
    ...corrected,
    problems: [
      ...corrected.problems,
      ...(unused ? [complaint] : []),
      ...contradictedUnits(corrected),
    ],
  };
}
