import { readFile, stat } from 'node:fs/promises';
import { tableFromIPC, Type, type Column } from '@uwdata/flechette';
import { formatBytes } from '#shared/base/format';
import { about, InputError } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import { quoted } from '#shared/data/table/choice';
import { checkSize, LIMITS } from '#shared/data/table/limits';
import type { Importer } from './importer';
import { integerColumn, tableOf, type NumberColumn } from './number-columns';

function numbersOf(header: string, column: Column<unknown>): NumberColumn[] {
  const { type } = column;
  const scaled = (factor: number): Float64Array =>
    Float64Array.from(column, (value) => (value === null ? NaN : factor * Number(value)));
  if (type.typeId === Type.Int && type.bitWidth === 64)
    return [integerColumn(header, [...column] as (bigint | null)[])];
  // Flechette gives these in milliseconds.
  if (type.typeId === Type.Timestamp) return [{ header, kind: 'date', values: scaled(1e-3) }];
  const plain: number[] = [Type.Int, Type.Float, Type.Bool, Type.Decimal];
  return plain.includes(type.typeId) ? [{ header, kind: 'number', values: scaled(1) }] : [];
}

const MESSAGE_MARK = 0xffffffff;

/**
 * The library reads on past the end of a damaged header until the memory is full, which would end
 * the whole program. These bytes throw there, as do those of each message's header.
 */
function bounded(bytes: Buffer): Buffer {
  const part = (start: number, end: number): Buffer =>
    start >= 8 && bytes.readUInt32LE(start - 8) === MESSAGE_MARK
      ? bounded(bytes.subarray(start, end))
      : bytes.subarray(start, end);
  return new Proxy(bytes, {
    get(target, key) {
      const value: unknown = key === 'subarray' ? part : Reflect.get(target, key);
      if (value === undefined && /^-?\d/.test(String(key)))
        throw new RangeError('a header points outside itself');
      return value;
    },
  });
}

export const read: Importer = async (path, { name }) => {
  if ((await stat(path)).size > LIMITS.wholeFileBytes)
    throw new InputError(
      'limit',
      `${name} is larger than ${formatBytes(LIMITS.wholeFileBytes)}. Split it.`,
    );
  const bytes = await readFile(path);
  let table;
  try {
    table = tableFromIPC(bounded(bytes), { useBigInt: true });
  } catch (error) {
    if (!/compress/i.test(String(error))) throw error;
    throw new InputError(
      'unsupportedFormat',
      `${name} is a compressed Arrow file. Save it with compression="uncompressed".`,
    );
  }
  about(name, () => checkSize(table.numRows, table.numCols));
  const found = table.names.map((header, i) => numbersOf(String(header), table.getChildAt(i)));
  const columns = found.flat();
  if (columns.length === 0 || table.numRows === 0)
    throw new InputError('noRows', `${name} holds no columns of numbers.`);
  const others = table.names.filter((_, i) => found[i].length === 0).map(String);
  return tableOf(
    columns,
    'Arrow',
    others.length > 0
      ? [warning('columnLeftOut', `Left out, as not numbers: ${quoted(others)}.`)]
      : [],
  );
};
