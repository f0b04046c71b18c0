import { readFileSync, statSync } from 'node:fs';
import { InputError } from '#shared/errors/input-error';
import { MOST_STORED_BYTES, parseVersioned, type StoredFormat } from '#shared/stored/versioned';
import { fileError } from './file-errors';

export function readStored<T>(path: string, format: StoredFormat<T>): T {
  try {
    if (statSync(path).size > MOST_STORED_BYTES) {
      throw new InputError(`${path} is too large to be a Sensorbench ${format.kind}.`);
    }
    return parseVersioned(readFileSync(path, 'utf8'), path, format);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}
