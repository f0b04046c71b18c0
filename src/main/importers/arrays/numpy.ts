/** NumPy's `.npy`, alone or as the members of an `.npz`. Nothing pickled is ever read. */
import { parse } from 'npyjs';
import { about } from '#shared/base/problems/input-error';
import { checkSize } from '#shared/data/table/limits';
import type { RawTable } from '#shared/data/table/raw-table';
import type { Importer, ImportOptions } from '../importer';
import { arrayTable, readWhole, type ArrayFile, type NamedArray } from './array-table';

const NUMERIC = /^[<>|](?:[iu][1248]|f[248]|b1)$/;
const MEND = 'Save plain or record arrays of numbers, without pickling.';

const sizeOf = (type: string): number => Number(/\d+/.exec(type)?.[0]) * (type[1] === 'U' ? 4 : 1);

/** The library reads one little-endian type at a time, so each field of a record is handed to it as a file of its own. */
function valuesOf(
  body: Buffer,
  type: string,
  count: number,
  offset: number,
  stride: number,
): NamedArray['values'] {
  const size = sizeOf(type);
  const header = `{'descr': '<${type.slice(1).replace('b', 'u')}', 'fortran_order': False, 'shape': (${count},), }`;
  const file = Buffer.from(new ArrayBuffer(128 + count * size));
  file.write(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  if (stride === size) body.copy(file, 128);
  else
    for (let i = 0; i < count; i++)
      body.copy(file, 128 + i * size, offset + i * stride, offset + i * stride + size);
  for (let at = 128; type[0] === '>' && at < file.length; at += size)
    file.subarray(at, at + size).reverse();
  return parse(file.buffer).data as Float64Array;
}

function parseNpy(bytes: Buffer, name: string): ArrayFile {
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  const header = bytes.toString('utf8', 10, Math.min(start, 65_536));
  const [, plain, record = ''] = /'descr': *(?:'([^']*)'|\[(.*)\])/s.exec(header) ?? [];
  const shape = /'shape': *\(([\d, ]*)\)/
    .exec(header)?.[1]
    .split(',')
    .filter((each) => each.trim())
    .map(Number);
  if (!shape || !(plain || record)) throw new Error('its header has no type or shape');
  const fields = plain
    ? [{ name, type: plain }]
    : Array.from(record.matchAll(/\('([^']*)', *'([^']*)'\)/g), ([, own, type]) => ({
        name: name ? `${name}.${own}` : own,
        type,
      }));
  const count = shape.reduce((all, length) => all * length, 1);
  const stride = fields.reduce((total, { type }) => total + sizeOf(type), 0);
  const simple = plain || fields.length === record.split('(').length - 1;
  if (!simple || !(stride > 0) || count === 0 || fields.some(({ type }) => type[1] === 'O'))
    return { arrays: [], unread: [name || 'its array'] };
  if (bytes.length - start < count * stride) throw new Error('it ends before its last row');
  checkSize(Math.max(1, ...shape), fields.length);

  const file: ArrayFile = { arrays: [], unread: [] };
  const [dimensions, byRows] = [
    shape.filter((length) => length !== 1),
    !/'fortran_order': *True/.test(header),
  ];
  let offset = 0;
  for (const field of fields) {
    if (NUMERIC.test(field.type)) {
      const values = valuesOf(bytes.subarray(start), field.type, count, offset, stride);
      file.arrays.push({ name: field.name, dimensions, byRows, values });
    } else if (!/^.[USV]/.test(field.type)) file.unread.push(field.name || 'its array');
    offset += sizeOf(field.type);
  }
  return file;
}

export function numpyTable(
  members: { name: string; bytes: Buffer }[],
  options: ImportOptions,
): RawTable {
  const files = about(options.name, () => members.map(({ name, bytes }) => parseNpy(bytes, name)));
  const all = {
    arrays: files.flatMap(({ arrays }) => arrays),
    unread: files.flatMap(({ unread }) => unread),
  };
  return arrayTable(all, 'NumPy', MEND, options);
}

export const read: Importer = async (path, options) =>
  numpyTable([{ name: '', bytes: await readWhole(path, options.name) }], options);
