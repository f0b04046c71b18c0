/** Results that are columns of numbers against time, which can be saved or analysed further. */
import { csvChunks } from '../dataset/csv';
import type { Dataset } from '../dataset/dataset';
import type { RawTable } from '../table/raw-table';
import { toDataset } from './to-dataset';

export interface Column {
  name: string;
  unit: string | null;
  values: Float64Array;
}

export const headerOf = ({ name, unit }: Omit<Column, 'values'>): string =>
  unit ? `${name} (${unit})` : name;

export interface TimedColumns {
  timeS: Float64Array;
  columns: Column[];
}

/** Headers are bare names, so that a script finds `angle` by that name. */
export function columnsCsv(
  { timeS, columns }: TimedColumns,
  onProgress?: (done: number) => void,
): Generator<string> {
  // A bare "t" in steps of a second or more could be taken for milliseconds.
  const unit = timeS[timeS.length - 1] - timeS[0] >= 0.5 * (timeS.length - 1) ? 's' : null;
  const time = { name: 't', unit, at: (row: number) => Math.round(timeS[row] * 1e9) / 1e9 };
  const cells = columns.map(({ name, values }) => ({ name, at: (row: number) => values[row] }));
  return csvChunks([time, ...cells], timeS.length, onProgress);
}

export function columnsTable({ timeS, columns }: TimedColumns, description: string): RawTable {
  const all = [{ name: 't', unit: 's', values: timeS }, ...columns];
  return {
    source: {
      description,
      columns: all.map((column) => ({ header: headerOf(column), kind: 'number' })),
      statedRateHz: null,
      problems: [],
    },
    rows: timeS.length,
    values: all.map(({ values }) => values),
    arrivalS: null,
    damage: [],
    rejected: { count: 0, examples: [] },
  };
}

export function columnsDataset(timed: TimedColumns, description: string): Dataset {
  // Stated outright, so that no name or unit has to survive being read as a header.
  const channels = Object.fromEntries(
    timed.columns.map(({ name, unit }, i) => [i + 1, { name, unit }]),
  );
  return toDataset(columnsTable(timed, description), { time: { column: 0, unit: 's' }, channels });
}
