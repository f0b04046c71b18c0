import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { formatBytes } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { LIMITS } from '#shared/data/table/limits';
import { errorCode } from '../files/file-errors';

const CHUNK_BYTES = 1 << 20;

/** The first chunk, and then all of them again from the start. */
async function peek(
  chunks: AsyncIterable<Buffer>,
): Promise<{ head: Buffer; all: AsyncIterable<Buffer> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* all(): AsyncGenerator<Buffer> {
    if (first.done) return;
    try {
      yield first.value;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head: first.done ? Buffer.alloc(0) : first.value, all: all() };
}

export interface ByteWatcher {
  onProgress?(done: number): void;
  /** A gzip file ended early. All that was whole in it has been passed on. */
  onCut?(): void;
}

const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

export async function isGzipFile(path: string): Promise<boolean> {
  for await (const head of createReadStream(path, { end: 1 })) return isGzip(head as Buffer);
  return false;
}

/** A file's bytes, unzipped if its content is gzip. */
export async function* fileBytes(
  path: string,
  name: string,
  watcher: ByteWatcher = {},
): AsyncGenerator<Buffer> {
  const { size } = await stat(path);
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const { head, all } = await peek(file);
  const zipped = isGzip(head);
  const chunks: AsyncIterable<Buffer> = zipped
    ? pipeline(Readable.from(all), createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
    : all;
  let bytes = 0;
  try {
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (zipped && bytes > LIMITS.decompressedBytes) {
        throw new InputError(
          'limit',
          `${name} unpacks to more than ${formatBytes(LIMITS.decompressedBytes)}. Split it.`,
        );
      }
      yield chunk;
      watcher.onProgress?.(Math.min(1, file.bytesRead / size));
    }
  } catch (error) {
    if (errorCode(error) === 'Z_BUF_ERROR' && bytes > 0) return watcher.onCut?.();
    if (!errorCode(error).startsWith('Z_')) throw error;
    throw new InputError(
      'damagedFile',
      `${name} is a damaged gzip file. Copy or compress it again.`,
    );
  } finally {
    file.destroy();
  }
}
