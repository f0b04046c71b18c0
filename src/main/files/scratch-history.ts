import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import type { History } from '#shared/live/growing-allan';

/** Numbers in a file that has no name, so that the system removes it however the program ends. */
export function scratchHistory(folder: string): History & { close(): void } {
  const path = join(folder, `.scratch-${randomUUID()}`);
  const file = openSync(path, 'w+');
  rmSync(path);
  return {
    write(start, values) {
      if (writeSync(file, values, 0, values.byteLength, 8 * start) < values.byteLength)
        throw new InputError('file', 'The disk is full.');
    },
    read: (start, into) => void readSync(file, into, 0, into.byteLength, 8 * start),
    close: () => closeSync(file),
  };
}
