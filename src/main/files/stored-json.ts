import { readFileSync, statSync } from 'node:fs';
import { InputError } from '#shared/base/problems/input-error';
import {
  MOST_STORED_BYTES,
  parseVersioned,
  type StoredFormat,
} from '#shared/base/stored/versioned';
import { decodeText } from '#shared/data/text/text-encoding';
import { fileError } from './file-errors';

export function readStoredText(path: string, kind: string, mostBytes = MOST_STORED_BYTES): string {
  try {
    if (statSync(path).size > mostBytes)
      throw new InputError('limit', `${path} is too large to be a Sensorbench ${kind}.`);
    const text = decodeText(readFileSync(path));
    if (text !== null) return text;
    throw new InputError('wrongFile', `${path} is not a Sensorbench ${kind}: it is not text.`);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

export function readStored<T>(path: string, format: StoredFormat<T>): T {
  return parseVersioned(readStoredText(path, format.kind), path, format);
}
