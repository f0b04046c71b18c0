import type * as z from 'zod';
import { InputError } from '../problems/input-error';

export const MOST_STORED_BYTES = 16e6;

export interface StoredFormat<T> {
  /** "profile" or "recording". */
  kind: string;
  version: number;
  schema: z.ZodType<T>;
}

/** The first fault that a schema found, with where it is. */
export function describeIssue({ issues: [{ path, message }] }: z.ZodError): string {
  return path.length > 0 ? `${path.join('.')}: ${message}` : message;
}

/** Reads one of our JSON files, and refuses one that a newer Sensorbench wrote. */
export function parseVersioned<T>(
  text: string,
  name: string,
  { kind, version, schema }: StoredFormat<T>,
): T {
  let content: { format?: unknown; version?: unknown } | null;
  try {
    content = JSON.parse(text.replace(/^\uFEFF/, '')) as typeof content;
  } catch {
    throw new InputError(
      'wrongFile',
      `${name} is not a Sensorbench ${kind}: it is not valid JSON.`,
    );
  }
  if (content?.format !== `sensorbench-${kind}`) {
    throw new InputError('wrongFile', `${name} is not a Sensorbench ${kind}.`);
  }
  if (typeof content.version === 'number' && content.version > version) {
    throw new InputError(
      'newerVersion',
      `${name} is a ${kind} of format version ${content.version}, and this Sensorbench reads up to ` +
        `version ${version}. Update Sensorbench; the ${kind} was left as it is.`,
    );
  }
  const parsed = schema.safeParse(content);
  if (parsed.success) return parsed.data;
  throw new InputError(
    'damagedFile',
    `${name} is a damaged ${kind}. ${describeIssue(parsed.error)}.`,
  );
}
