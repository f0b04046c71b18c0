import { readFileSync, statSync } from 'node:fs';
import { InputError } from '#shared/errors/input-error';
import { MODEL_LIMITS } from '#shared/model/model-schema';
import { decodeText } from '#shared/text/text-encoding';
import { fileError } from './file-errors';

/** A character takes at most this many bytes. */
const WIDEST = 4;

export function readModelText(path: string): string {
  try {
    if (statSync(path).size > WIDEST * MODEL_LIMITS.characters)
      throw new InputError(`${path} is too large to be a model.`);
    const text = decodeText(readFileSync(path));
    if (text !== null) return text;
    throw new InputError(`${path} is not a model: it is not text.`);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}
