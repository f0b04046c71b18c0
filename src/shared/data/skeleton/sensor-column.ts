/** A table in which one column says whose sample each row is. */

import { formatList } from '#shared/base/format';
import { mostCommon } from '#shared/base/numerics/statistics';
import { warning, type Problem } from '#shared/base/problems/problem';
import { quantityOfName } from '../meaning/column-header';
import { LIMITS } from '../table/limits';
import type { RawColumn } from '../table/raw-table';
import { RowGatherer, type RowPart } from '../table/row-gatherer';
import type { TableDetection } from '../text/detect-delimited';
import type { LineFormat } from '../text/line-format';
import { TIME_NAME } from '../time/time-column';
import { SENSOR_NUMBER } from './label-digits';
import { countChanges, keepChanging, levelsDiffer, takesTurns } from './recurrence';

const LEAST_CHANGES = 8;

/** A label of a state or a direction changes too, but lasts for a while or leaves the levels as they are. */
function findSensorColumn({ format, rows }: TableDetection, timed: boolean): number {
  return format.source.columns.findIndex(({ kind, header }, i) => {
    const cells = rows.map((row) => row[i] ?? '');
    const tags = new Set(cells);
    if (tags.size < 2 || tags.size > cells.length / 8 || tags.has('')) return false;
    if (kind === 'number') return SENSOR_NUMBER.test(header) && keepChanging(cells);
    const changes = countChanges(cells);
    if (kind !== 'text' || changes < LEAST_CHANGES) return false;
    if (
      SENSOR_NUMBER.test(header) ||
      new Set([...tags].map(quantityOfName).filter(Boolean)).size > 1
    )
      return true;
    const commonest = mostCommon(cells);
    const brief = changes > cells.filter((cell) => cell !== commonest).length;
    const values = rows.map((row) => row.map(Number));
    return (
      brief &&
      timed &&
      (takesTurns(cells) || /^(?:type|tag|source)$/i.test(header) || levelsDiffer(values, cells))
    );
  });
}

/** Gives each sensor its own channels; null if the rows are all of one. */
export function bySensor(table: TableDetection): LineFormat | null {
  const inner = table.format;
  const own = inner.source.columns;
  const timeAt = own.findIndex(
    ({ header, kind }) =>
      kind === 'date' || kind === 'clock' || (kind === 'number' && TIME_NAME.test(header)),
  );
  const tagAt = findSensorColumn(table, timeAt >= 0);
  if (tagAt < 0) return null;
  const kept = [...own.keys()].filter((i) => i !== tagAt && i !== timeAt && own[i].kind !== 'text');
  const columns: RawColumn[] = timeAt < 0 ? [] : [own[timeAt]];
  const gatherer = new RowGatherer(columns, timeAt < 0 ? -1 : 0);
  const parts = new Map<string, RowPart>();
  const add = (tag: string): void => {
    const label = own[tagAt].kind === 'text' ? tag : `${own[tagAt].header}${tag}`;
    const added = kept.map((i): RawColumn => ({
      ...own[i],
      kind: 'blank',
      header: `${label} ${own[i].header || i + 1}`,
    }));
    parts.set(tag, { columns: added.map((column) => columns.push(column) - 1) });
  };
  for (const tag of new Set(table.rows.map((row) => row[tagAt]))) add(tag);
  const strangers = new Set<string>();
  return {
    source: { ...inner.source, columns, description: `${inner.source.description}, by sensor` },
    read(line, emit, arrivalS) {
      let row: readonly number[] = [];
      const verdict = inner.read(line, (values) => (row = values), arrivalS);
      if (verdict !== 'read') return verdict;
      const tag = table.cellsOf(line)[tagAt];
      // A tag that comes once may be garbled.
      if (!parts.has(tag) && strangers.has(tag) && columns.length + kept.length <= LIMITS.columns)
        add(tag);
      const part = parts.get(tag);
      if (!part && strangers.size < LIMITS.columns) strangers.add(tag);
      if (part)
        gatherer.add(
          part,
          kept.map((i) => row[i]),
          row[timeAt] ?? NaN,
          emit,
        );
      return part ? 'read' : 'foreign';
    },
    flush: (emit) => gatherer.flush(emit),
  };
}
/** For labels that take turns in a table that was not parted by them. */
export function turnsDoubt({ rows, format }: TableDetection): Problem[] {
  return format.source.columns.flatMap(({ kind, header }, i) => {
    const cells = rows.map((row) => row[i] ?? '');
    const tags = [...new Set(cells)].map((tag) => `"${tag}"`);
    const changes = countChanges(cells);
    if (
      kind !== 'text' ||
      tags.length < 2 ||
      tags.length >= cells.length / 8 ||
      changes <= cells.length / 2
    )
      return [];
    const message = `Column ${header ? `"${header}"` : i + 1} takes turns between ${formatList(tags)}. If those are different sensors, each channel mixes them: name that column "sensor" in the file.`;
    return warning('mixedSensors', message);
  });
}
