import { formatCount, formatList } from '#shared/base/format';
import { warning } from '#shared/base/problems/problem';
import type { Channel } from '../dataset/channel';
import type { Dataset } from '../dataset/dataset';
import { placeMarkers } from '../dataset/placed-markers';
import { columnMeanings } from '../meaning/column-header';
import type { ReadSettings } from '../meaning/settings';
import { asSigned, unsignedDoubts } from '../physics/signed-counts';
import { withAxes } from '../physics/triads';
import { changedUnits, contradictedUnits } from '../physics/unit-problems';
import { headersOf, type RawTable } from '../table/raw-table';
import { COUNTER_NAME, countsUp, isSawtooth, lossesOf } from '../time/counter';
import { findTimeline } from '../time/find-timeline';
import { paceDoubt } from '../time/host-clock';

import { applyCorrections, describeCorrection } from './apply-corrections';
import { withConversions } from './conversions';
import { inTimeOrder } from './time-order';

/** A first column of this name numbers repeated runs, whose clock is meant to start again with each. */
const RUN_NUMBER = /^(?:attempt|trial|run)$/;

export function toDataset(written: RawTable, settings: ReadSettings = {}): Dataset {
  const { source, rows, rejected } = written;
  const meanings = columnMeanings(headersOf(source), settings.channels);
  const {
    table,
    time,
    problems: ofOrder,
  } = inTimeOrder(written, meanings, written.ofPorts ? undefined : settings.time);

  const found = source.columns.flatMap(({ kind, origin, clock }, column): Channel[] => {
    const own = table.values[column];
    const holdsNumbers =
      kind === 'number' || kind === 'status' || (kind === 'blank' && own.some(Number.isFinite));
    if (!holdsNumbers || time?.columns.includes(column)) return [];
    const { quantity, conversion, signedBits } = settings.channels?.[column] ?? {};
    const values = origin
      ? own.map((value) => value + Number(origin))
      : signedBits
        ? asSigned(own, signedBits)
        : own;
    const meaning = meanings[column];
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
  problems.push(...ofOrder, ...unsignedDoubts(channels));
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
      ...changedUnits(corrected),
    ],
  };
}
