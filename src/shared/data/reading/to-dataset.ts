import { formatCount, formatList } from '#shared/base/format';
import { warning } from '#shared/base/problems/problem';
import type { Channel } from '../dataset/channel';
import type { Dataset } from '../dataset/dataset';
import { placeMarkers } from '../dataset/placed-markers';
import { columnMeanings } from '../meaning/column-header';
import type { ReadSettings } from '../meaning/settings';
import { headersOf, type RawTable } from '../table/raw-table';
import { countsUp, lossesOf } from '../time/counter';
import { findTimeline } from '../time/find-timeline';
import { paceDoubt } from '../time/host-clock';
import { findTimeColumn } from '../time/time-column';
import { applyCorrections, describeCorrection } from './apply-corrections';
import { withConversions } from './conversions';

const COUNTER_NAME =
  /^(?:n|i|#|no\.?|nr|id|idx|c1)$|seq|count(?:er)?$|cnt|sample|index|packet|frame|entry_id/i;

/** A first column of this name numbers repeated runs, whose clock is meant to start again with each. */
const RUN_NUMBER = /^(?:attempt|trial|run)$/;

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
  const ofRuns = RUN_NUMBER.test(meanings[0].name);

  const problems = [
    ...source.problems,
    ...(timeline?.problems ?? []).filter(({ kind }) => !(ofRuns && kind === 'clockRestarted')),
  ];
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
      origin: Number(source.columns[time.columns[0]].origin ?? 0),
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
  return unused ? { ...corrected, problems: [...corrected.problems, complaint] } : corrected;
}
