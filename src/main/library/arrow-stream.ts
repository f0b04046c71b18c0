/**
 * An Arrow IPC stream that grows batch by batch and may end anywhere. Flechette encodes and decodes
 * the messages; only their framing is read here, to find where the last whole one ends.
 */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { tableFromArrays, tableFromIPC, tableToIPC, type Table } from '@uwdata/flechette';

const CONTINUATION = -1;
const PREFIX_BYTES = 8;
const BODY_LENGTH_FIELD = 3;
const READ_BYTES = 1 << 21;

/** The length of the message at `start`; Infinity if it is not all there; 0 if it is none. */
function messageLength(bytes: Uint8Array, start: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, bytes.length - start);
  if (view.byteLength < PREFIX_BYTES) return Infinity;
  const metadataLength = view.getInt32(4, true);
  if (view.getInt32(0, true) !== CONTINUATION || metadataLength <= 0) return 0;
  if (view.byteLength < PREFIX_BYTES + metadataLength) return Infinity;
  // The metadata is a flatbuffer: a table that points back to the offsets of its fields.
  const table = PREFIX_BYTES + view.getInt32(PREFIX_BYTES, true);
  const offsets = table - view.getInt32(table, true);
  const slot = 4 + 2 * BODY_LENGTH_FIELD;
  const field = slot < view.getUint16(offsets, true) ? view.getUint16(offsets + slot, true) : 0;
  const body = field ? Number(view.getBigInt64(table + field, true)) : 0;
  return body < 0 ? 0 : PREFIX_BYTES + metadataLength + body;
}

/** The two messages that hold some columns. A stream is one schema and then any number of batches. */
export function encodeBatch(columns: [name: string, values: Float64Array | Uint32Array][]): {
  schema: Uint8Array;
  batch: Uint8Array;
} {
  const bytes = tableToIPC(tableFromArrays(columns), { format: 'stream' }) as Uint8Array;
  const schemaEnd = messageLength(bytes, 0);
  return {
    schema: bytes.subarray(0, schemaEnd),
    batch: bytes.subarray(schemaEnd, schemaEnd + messageLength(bytes, schemaEnd)),
  };
}

/** The stream's whole batches, some at a time, from the `end` of earlier ones on. Each table is overwritten by the next. */
export function* readBatches(path: string, from = 0): Generator<{ table: Table; end: number }> {
  const file = openSync(path, 'r');
  let buffer = new Uint8Array();
  const read = (
    position: number,
    length: number,
    before: Uint8Array = new Uint8Array(),
  ): Uint8Array => {
    if (buffer.length < before.length + length) buffer = new Uint8Array(before.length + length);
    const bytes = buffer.subarray(0, before.length + length);
    bytes.set(before);
    readSync(file, bytes, before.length, length, position);
    return bytes;
  };
  try {
    const { size } = fstatSync(file);
    if (size < PREFIX_BYTES) return;
    const schemaEnd = PREFIX_BYTES + new DataView(read(0, PREFIX_BYTES).buffer).getUint32(4, true);
    if (schemaEnd > size) return;
    const schema = read(0, schemaEnd).slice();
    for (let position = Math.max(from, schemaEnd), wanted = READ_BYTES; position < size;) {
      const bytes = read(position, Math.min(wanted, size - position), schema);
      let end = schemaEnd;
      let length = messageLength(bytes, end);
      while (length > 0 && end + length <= bytes.length)
        length = messageLength(bytes, (end += length));
      if (end === schemaEnd) {
        if (length === 0 || position + wanted >= size) return;
        wanted *= 2;
        continue;
      }
      position += end - schemaEnd;
      yield { table: tableFromIPC(bytes.subarray(0, end)), end: position };
    }
  } finally {
    closeSync(file);
  }
}
