import { tableFromArrays, tableToIPC } from '@uwdata/flechette';
import { headerOf } from '#shared/data/reading/columns';
import { writeWhole } from '../files/write-whole';
import type { Converter } from './converter';

const ROWS_PER_BATCH = 1 << 20;

/** An Arrow IPC file, which is also Feather version 2. A missing value is NaN. */
export const write: Converter = async (path, { timeS, columns }) => {
  const all = [...(timeS ? [{ name: 't', unit: 's', values: timeS }] : []), ...columns];
  const arrays = all.map((column): [string, Float64Array] => [headerOf(column), column.values]);
  const table = tableFromArrays(arrays, { maxBatchRows: ROWS_PER_BATCH });
  writeWhole(path, [tableToIPC(table, { format: 'file' }) as Uint8Array]);
};
