/** When each piece of the raw bytes arrived, so that parsing them again gives the same times. */
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { encodeBatch, readBatches } from './arrow-stream';
import { ARRIVALS_FILE, RAW_FILE } from './recording-files';

export interface Piece {
  bytes: Buffer;
  arrivalS: number;
  /** The device came back here, and the bytes are only a mark. */
  outage: boolean;
}

export function encodeArrivals(pieces: readonly Piece[]): ReturnType<typeof encodeBatch> {
  return encodeBatch([
    ['bytes', Uint32Array.from(pieces, ({ bytes }) => bytes.length)],
    ['arrival (s)', Float64Array.from(pieces, ({ arrivalS }) => arrivalS)],
    ['outage', Uint32Array.from(pieces, ({ outage }) => Number(outage))],
  ]);
}

export function replayPieces(
  folder: string,
  take: (piece: Piece) => void,
  onProgress: (bytesRead: number) => void,
): void {
  const raw = openSync(join(folder, RAW_FILE), 'r');
  let position = 0;
  try {
    for (const { columns } of readBatches(join(folder, ARRIVALS_FILE))) {
      const [lengths, times, outages] = columns;
      lengths.forEach((length, i) => {
        const bytes = Buffer.allocUnsafe(length);
        const read = readSync(raw, bytes, 0, length, position);
        take({ bytes: bytes.subarray(0, read), arrivalS: times[i], outage: outages[i] > 0 });
        onProgress((position += length));
      });
    }
  } finally {
    closeSync(raw);
  }
}
