/**
 * An Arrow IPC stream that grows batch by batch and may end anywhere. Flechette writes it and reads
 * its schema. The batches are read here: a night leaves a hundred thousand small ones, and a
 * general reader takes ten times as long over them.
 */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { tableFromArrays, tableFromIPC, tableToIPC } from '@uwdata/flechette';
import { sum } from '#shared/base/numerics/statistics';

const CONTINUATION = -1;
const PREFIX_BYTES = 8;
const READ_BYTES = 1 << 22;
/** The places of fields in the flatbuffer tables Message and RecordBatch. */
const [HEADER, BODY_LENGTH] = [2, 3];
const [ROWS, BUFFERS, COMPRESSION] = [0, 2, 3];

export type Numbers = Float64Array | Uint32Array | Uint8Array;
interface NumbersType {
  new (length: number): Numbers;
  BYTES_PER_ELEMENT: number;
}

/** Where a table's field is; 0 if it is left out. A table points back to the offsets of its fields. */
function fieldAt(view: DataView, table: number, field: number): number {
  const offsets = table - view.getInt32(table, true);
  const slot = 4 + 2 * field;
  const offset = slot < view.getUint16(offsets, true) ? view.getUint16(offsets + slot, true) : 0;
  return offset && table + offset;
}

const pointedAt = (view: DataView, at: number): number => at + view.getInt32(at, true);
const sizeAt = (view: DataView, at: number): number =>
  at && view.getUint32(at, true) + 2 ** 32 * view.getUint32(at + 4, true);

/** The length of the message at `start`; Infinity if its header is not all there; 0 if it is none. */
function messageLength(view: DataView, start: number): number {
  if (view.byteLength - start < PREFIX_BYTES) return Infinity;
  const headerLength = view.getInt32(start + 4, true);
  if (view.getInt32(start, true) !== CONTINUATION || headerLength <= 0) return 0;
  if (view.byteLength - start < PREFIX_BYTES + headerLength) return Infinity;
  const message = pointedAt(view, start + PREFIX_BYTES);
  return PREFIX_BYTES + headerLength + sizeAt(view, fieldAt(view, message, BODY_LENGTH));
}

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Copies the batch at `start` into the columns from `row` on, and gives its rows. */
function copyBatch(
  bytes: Buffer,
  view: DataView,
  start: number,
  columns: Buffer[],
  widths: number[],
  row: number,
): number {
  const batch = pointedAt(view, fieldAt(view, pointedAt(view, start + PREFIX_BYTES), HEADER));
  const rows = sizeAt(view, fieldAt(view, batch, ROWS));
  const buffers = pointedAt(view, fieldAt(view, batch, BUFFERS));
  const body = start + PREFIX_BYTES + view.getInt32(start + 4, true);
  if (fieldAt(view, batch, COMPRESSION) || view.getInt32(buffers, true) !== 2 * columns.length)
    throw new Error('A batch does not fit its schema.');
  columns.forEach((column, i) => {
    // Each column has two buffers, as an offset and a length. The first, for nulls, is not used.
    const entry = buffers + 4 + 32 * i + 16;
    const [from, length] = [body + sizeAt(view, entry), rows * widths[i]];
    const copied =
      length <= sizeAt(view, entry + 8) && bytes.copy(column, row * widths[i], from, from + length);
    if (copied !== length) throw new Error('A column is shorter than its batch.');
  });
  return rows;
}

/** The two messages that hold some columns. A stream is one schema and then any number of batches. */
export function encodeBatch(columns: [name: string, values: Float64Array | Uint32Array][]): {
  schema: Uint8Array;
  batch: Uint8Array;
} {
  const bytes = tableToIPC(tableFromArrays(columns), { format: 'stream' }) as Uint8Array;
  const view = viewOf(bytes);
  const schemaEnd = messageLength(view, 0);
  return {
    schema: bytes.subarray(0, schemaEnd),
    batch: bytes.subarray(schemaEnd, schemaEnd + messageLength(view, schemaEnd)),
  };
}

/** The columns of the stream's whole batches, some at a time, from the `end` of earlier ones on. Each overwrites the last. */
export function* readBatches(
  path: string,
  from = 0,
): Generator<{ columns: Numbers[]; end: number }> {
  const file = openSync(path, 'r');
  let buffer = Buffer.alloc(0);
  const read = (position: number, length: number): Buffer => {
    if (buffer.length < length) buffer = Buffer.alloc(length);
    return buffer.subarray(0, readSync(file, buffer, 0, length, position));
  };
  try {
    const { size } = fstatSync(file);
    if (size < PREFIX_BYTES) return;
    const schemaEnd = PREFIX_BYTES + read(0, PREFIX_BYTES).readUInt32LE(4);
    if (schemaEnd > size) return;
    const types = tableFromIPC(read(0, schemaEnd)).schema.fields.map(
      ({ type }) => (type as { values: NumbersType }).values,
    );
    const widths = types.map((type) => type.BYTES_PER_ELEMENT);
    let columns = types.map((Type) => new Type(0));
    for (let position = Math.max(from, schemaEnd), wanted = READ_BYTES; position < size;) {
      const bytes = read(position, Math.min(wanted, size - position));
      const view = viewOf(bytes);
      const mostRows = Math.ceil(bytes.length / sum(widths));
      if (columns[0].length < mostRows) columns = types.map((Type) => new Type(mostRows));
      const targets = columns.map((column) => Buffer.from(column.buffer));
      let [end, rows, length] = [0, 0, messageLength(view, 0)];
      for (
        ;
        length > 0 && end + length <= bytes.length;
        length = messageLength(view, (end += length))
      )
        rows += copyBatch(bytes, view, end, targets, widths, rows);
      if (end > 0)
        yield {
          columns: columns.map((column) => column.subarray(0, rows)),
          end: (position += end),
        };
      else if (length === 0 || position + wanted >= size) return;
      else wanted *= 2;
    }
  } finally {
    closeSync(file);
  }
}
