import { MODEL_LIMITS } from '#shared/model/files/model-schema';
import { readStoredText } from './stored-json';

/** A character takes at most this many bytes. */
const WIDEST = 4;

export const readModelText = (path: string): string =>
  readStoredText(path, 'model', WIDEST * MODEL_LIMITS.characters);
