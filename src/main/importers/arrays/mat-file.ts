/**
 * The numeric arrays of a level 5 MAT-file, which MATLAB writes with -v6 and -v7.
 * Our own: the one reader on npm that we found, mat-for-js, is under the GPL.
 */
import { constants, inflateSync } from 'node:zlib';
import { InputError } from '#shared/base/problems/input-error';
import { checkSize, LIMITS } from '#shared/data/table/limits';

import { DEEPEST, MOST_ARRAYS, type ArrayFile, type NamedArray } from './array-table';

interface Element {
  type: number;
  body: Buffer;
}

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED] = [14, 15];
const CLASS = { struct: 2, char: 4, firstNumeric: 6, lastNumeric: 15, opaque: 17 };
const COMPLEX_FLAG = 0x800;

/** Enough of a compressed variable to show its size. */
const PEEK_BYTES = 1024;

const ARRAY_TYPES = {
  1: Int8Array,
  2: Uint8Array,
  3: Int16Array,
  4: Uint16Array,
  5: Int32Array,
  6: Uint32Array,
  7: Float32Array,
  9: Float64Array,
  12: BigInt64Array,
  13: BigUint64Array,
} as const;

class MatReader {
  readonly file: ArrayFile = { arrays: [], unread: [] };
  private unpackedBytes = 0;

  constructor(private readonly littleEndian: boolean) {}

  variable({ type, body }: Element): void {
    if (type === MATRIX) return this.matrix(body, null, 0);
    if (type !== COMPRESSED) throw new Error(`a variable has the unknown type ${type}`);
    const head = inflateSync(body.subarray(0, PEEK_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
    const bytes = 8 + this.uint32(head, 4);
    const [flags, dimensions] = this.elements(head.subarray(8));
    if (isNumeric(this.uint32(flags.body, 0))) checkShape(this.dimensions(dimensions));
    if ((this.unpackedBytes += bytes) > LIMITS.wholeFileBytes)
      throw new InputError('limit', 'Its variables are larger than 2 GB. Save fewer of them.');
    const [inner] = this.elements(inflateSync(body, { maxOutputLength: bytes + 8 }));
    if (inner.type !== MATRIX) throw new Error('a compressed variable is no array');
    this.matrix(inner.body, null, 0);
  }

  *elements(bytes: Buffer): Generator<Element, void> {
    for (let at = 0; at < bytes.length;) {
      const tag = this.uint32(bytes, at);
      // Up to four bytes are packed into the tag itself.
      const small = tag >>> 16;
      const [start, length] = small ? [at + 4, small] : [at + 8, this.uint32(bytes, at + 4)];
      if (small > 4 || start + length > bytes.length) throw new Error('it ends within a variable');
      yield { type: tag & 0xffff, body: bytes.subarray(start, start + length) };
      at = small ? at + 8 : start + (tag === COMPRESSED ? length : 8 * Math.ceil(length / 8));
    }
  }

  private uint32(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  /** A double array may be stored in a narrower type. */
  private numbers({ type, body }: Element): NamedArray['values'] {
    if (!(type in ARRAY_TYPES)) throw new Error(`numbers have the unknown type ${type}`);
    const Type = ARRAY_TYPES[type as keyof typeof ARRAY_TYPES];
    // A copy, since a typed array must be aligned.
    const { buffer } = new Uint8Array(body);
    const width = Type.BYTES_PER_ELEMENT;
    if (!this.littleEndian && width > 1)
      Buffer.from(buffer)[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
    return new Type(buffer);
  }

  private dimensions({ body }: Element): number[] {
    if (body.length > 256) throw new Error('an array has too many dimensions');
    const sizes = Array.from({ length: body.length / 4 }, (_, i) => this.uint32(body, 4 * i));
    return sizes.filter((size) => size !== 1);
  }

  private matrix(body: Buffer, fieldName: string | null, depth: number): void {
    if (body.length === 0) return;
    const elements = this.elements(body);
    const next = (): Element => {
      const { value } = elements.next();
      if (!value) throw new Error('an array lacks a part');
      return value;
    };
    const flags = this.uint32(next().body, 0);
    const kind = flags & 0xff;
    const dimensions = kind === CLASS.opaque ? [] : this.dimensions(next());
    const ownName = next().body.toString('latin1', 0, 200);
    const name = fieldName ?? ownName;
    const count = dimensions.reduce((product, size) => product * size, 1);
    // The nameless variable holds the insides of MATLAB's objects.
    if (count === 0 || kind === CLASS.char || name === '') return;
    const { arrays, unread } = this.file;
    if (arrays.length + unread.length >= MOST_ARRAYS)
      throw new InputError(
        'limit',
        'It has more than 10,000 arrays. Save each signal as one vector.',
      );

    if (kind === CLASS.struct && depth < DEEPEST) {
      const width = this.uint32(next().body, 0);
      const names = next().body;
      const fields = width > 0 ? Math.floor(names.length / width) : 0;
      for (let i = 0; i < count * fields; i++) {
        const at = (i % fields) * width;
        const [field] = names.toString('latin1', at, at + width).split('\0');
        const index = count > 1 ? `(${Math.floor(i / fields) + 1})` : '';
        this.matrix(next().body, `${name}${index}.${field}`, depth + 1);
      }
    } else if (isNumeric(flags)) {
      checkShape(dimensions);
      const values = this.numbers(next());
      if (values.length !== count) throw new Error(`"${name}" is not of its stated size`);
      arrays.push({ name, dimensions, values });
    } else unread.push(name);
  }
}

function isNumeric(flags: number): boolean {
  const kind = flags & 0xff;
  return kind >= CLASS.firstNumeric && kind <= CLASS.lastNumeric && !(flags & COMPLEX_FLAG);
}

function checkShape(dimensions: number[]): void {
  const rows = Math.max(1, ...dimensions);
  checkSize(rows, dimensions.length === 2 ? Math.min(...dimensions, LIMITS.columns) : 1);
}

export function parseMat(bytes: Buffer): ArrayFile {
  const order = bytes.toString('latin1', HEADER_BYTES - 2, HEADER_BYTES);
  if (order !== 'IM' && order !== 'MI') throw new Error('its header is incomplete');
  const reader = new MatReader(order === 'IM');
  for (const element of reader.elements(bytes.subarray(HEADER_BYTES))) reader.variable(element);
  return reader.file;
}
