import { decompress as unzstd } from 'fzstd';
import { decompressFrame } from 'lz4js';
import bzip from 'seek-bzip';
import { formatBytes } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { LIMITS } from '#shared/data/table/limits';

type Unpack = (packed: Uint8Array, size: number | bigint) => Uint8Array;

export function checkBlock(bytes: number | bigint): void {
  if (bytes <= LIMITS.blockBytes) return;
  throw new InputError(
    'limit',
    `A chunk of ${formatBytes(Number(bytes))} is past the limit of ${formatBytes(LIMITS.blockBytes)}. ` +
      'The file may be damaged; if not, write it again with smaller chunks.',
  );
}

const sized =
  (unpack: (packed: Uint8Array, into: Uint8Array) => Uint8Array): Unpack =>
  (packed, size) => {
    checkBlock(size);
    const whole = unpack(packed, new Uint8Array(Number(size)));
    if (whole.length !== Number(size)) throw new Error('a chunk is not of its stated size');
    return whole;
  };

export const DECOMPRESSORS: Record<string, Unpack> = {
  bz2: sized((packed, into) => {
    // The library calls `new Buffer`, which is nothing for a user to be warned of.
    process.noDeprecation = true;
    return bzip.decode(packed, into);
  }),
  lz4: sized((packed, into) => {
    const length = decompressFrame(packed, into);
    return length > into.length ? new Uint8Array() : into.subarray(0, length);
  }),
  zstd: sized(unzstd),
};
