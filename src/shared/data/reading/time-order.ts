/** A table's rows in the order of their time. */
import { formatCount } from '#shared/base/format';
import { warning, type Problem } from '#shared/base/problems/problem';
import type { ColumnMeaning } from '../meaning/column-header';
import type { ReadSettings } from '../meaning/settings';
import type { RawTable } from '../table/raw-table';
import { COUNTER_NAME, countsUp } from '../time/counter';
import { fastestOf } from '../time/find-timeline';
import { orderOfStamps, withRowsIn } from '../time/late-rows';
import { neverFalls } from '../time/repair-stamps';
import { findTimeColumn, TIME_NAME, type TimeColumn } from '../time/time-column';

const LEAST_REVERSED_ROWS = 10;

function isNewestFirst(
  { source, values, rows }: RawTable,
  meanings: ColumnMeaning[],
  time: TimeColumn | null,
): boolean {
  const stamped = (i: number): boolean =>
    time
      ? time.columns.includes(i)
      : ['date', 'clock'].includes(source.columns[i].kind) ||
        (TIME_NAME.test(meanings[i].name) && (meanings[i].quantity ?? 'time') === 'time');
  const falls = (column: Float64Array): boolean =>
    column[0] > column[rows - 1] && column.every((value, row) => !(value > column[row - 1]));
  return rows >= LEAST_REVERSED_ROWS && values.some((column, i) => stamped(i) && falls(column));
}

export function inTimeOrder(
  written: RawTable,
  meanings: ColumnMeaning[],
  setting: ReadSettings['time'],
): { table: RawTable; time: TimeColumn | null; problems: Problem[] } {
  const time = findTimeColumn(written, meanings, setting);
  const asWritten = { table: written, time, problems: [] };
  const reordered = (order: Uint32Array, message: string): ReturnType<typeof inTimeOrder> => {
    const table = withRowsIn(written, order);
    return {
      table,
      time: findTimeColumn(table, meanings, setting),
      problems: [warning('lateRows', message)],
    };
  };
  if (setting === null || (time && neverFalls(time.stamps.values))) return asWritten;
  if (isNewestFirst(written, meanings, time)) {
    const order = new Uint32Array(written.rows).map((_, row) => written.rows - 1 - row);
    return reordered(order, 'The newest row comes first, so the rows were reversed.');
  }
  // A counter that keeps its order shows that the stamps are at fault, not the rows.
  const counted = written.values.some(
    (column, i) =>
      !time?.columns.includes(i) &&
      COUNTER_NAME.test(meanings[i].name) &&
      countsUp(column) &&
      neverFalls(column),
  );
  const late =
    time && !counted && orderOfStamps(time.stamps.values, fastestOf(written, time) !== null);
  if (!late) return asWritten;
  return reordered(
    late.order,
    `${formatCount(late.moved, 'row')} came after later ones, and the rows were sorted by their stamps.`,
  );
}
