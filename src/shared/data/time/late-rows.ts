/** Puts rows that arrived late, with their true stamps, back in their places. */
import type { RawTable } from '../table/raw-table';
import { neverFalls, usualStep } from './repair-stamps';

/** A late row is at most so many steps behind, and the stamps are back within so many rows. */
const MOST_STEPS = 1000;
const RETURN_ROWS = 64;
const SHORT_RUN = 3;

/** The rows in the order of their stamps; null if none is late. `inBatches`: sensors send runs of rows in turn. */
export function orderOfStamps(
  stamps: Float64Array,
  inBatches: boolean,
): { order: Uint32Array; moved: number } | null {
  if (neverFalls(stamps)) return null;
  const step = usualStep(stamps);
  const fillsHole = (row: number, reach: number): boolean =>
    stamps
      .subarray(Math.max(0, row - reach), row + reach)
      .filter((other) => Math.abs(other - stamps[row]) < 0.6 * step).length === 1;
  const order = new Uint32Array(stamps.length);
  const keys = new Float64Array(stamps.length);
  let [latest, start, moved] = [-Infinity, 0, 0];
  stamps.forEach((stamp, row) => {
    [order[row], keys[row]] = [row, latest];
    const next = stamps[row + 1];
    const apart = Math.abs(stamp - latest) / step;
    const reach = RETURN_ROWS + Math.ceil(apart);
    // Its neighbours leave room for it here, and it has none where its stamp says.
    const garbled = (): boolean =>
      Math.round((next - latest) / step) === 2 && (apart > MOST_STEPS || !fillsHole(row, reach));
    if (Number.isNaN(stamp) || ((stamp < latest || stamp > next) && garbled())) return;
    if (stamp >= latest) return void (keys[row] = latest = stamp);

    const run = stamps.subarray(row, row + RETURN_ROWS).findIndex((other) => other >= latest);
    const atEnd = run < 0 && row + SHORT_RUN >= stamps.length;
    const late =
      apart <= MOST_STEPS &&
      ((run > 0 && run <= SHORT_RUN && stamp >= keys[start] - run * step) ||
        (run > 0 && inBatches) ||
        ((run > 0 || atEnd) &&
          (stamp > keys[start] || row < RETURN_ROWS) &&
          fillsHole(row, reach)));
    if (!late) {
      if (run !== 1) [keys[row], latest, start] = [stamp, stamp, row];
      return;
    }
    let place = row;
    for (; place > start && keys[place - 1] > stamp; place--)
      [order[place], keys[place]] = [order[place - 1], keys[place - 1]];
    [order[place], keys[place]] = [row, stamp];
    moved++;
  });
  return moved > 0 ? { order, moved } : null;
}

/** Times of arrival stay as they are, since they too must rise. */
export function withRowsIn(table: RawTable, order: Uint32Array): RawTable {
  return {
    ...table,
    values: table.values.map((column) => column.map((_, row) => column[order[row]])),
  };
}
