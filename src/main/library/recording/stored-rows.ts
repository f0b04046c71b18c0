import { join } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import type { Manifest } from '#shared/data/recording-manifest';
import type { Source } from '#shared/data/table/raw-table';
import { errorCode, fileError } from '../../files/file-errors';
import { readBatches } from './arrow-stream';
import { storedColumns } from './recording-files';

export interface StoredRows {
  /** By the source's column; null where this part has none. */
  values: (Float64Array | null)[];
  arrivalS: Float64Array | null;
  damagedLines: Uint32Array;
  /** Where in the file the next rows start. */
  end: number;
}

/** The rows of one of a recording's parts, some at a time, from a place in its file on. */
export function* storedRows(
  folder: string,
  { file, hasArrival }: Manifest['parts'][number],
  source: Source,
  from = 0,
): Generator<StoredRows> {
  const [path, stored] = [join(folder, file), storedColumns(source)];
  try {
    for (const { columns: fields, end } of readBatches(path, from)) {
      const damagedLines = fields.pop() as Uint32Array;
      const arrivalS = hasArrival ? (fields.pop() as Float64Array) : null;
      const values = source.columns.map(
        (_, i) => (fields[stored.indexOf(i)] ?? null) as Float64Array | null,
      );
      yield { values, arrivalS, damagedLines, end };
    }
  } catch (error) {
    if (errorCode(error)) throw fileError(error, 'read', path);
    throw new InputError('damagedSamples', `The samples in ${path} are damaged.`, [
      { set: 'reparse' },
    ]);
  }
}
