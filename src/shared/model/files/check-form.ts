import * as z from 'zod';
import { unknownName } from '#shared/base/problems/unknown-name';
import { faultAt, type Model } from './definition';
import { FIELD_NAMES, MODEL_VERSION, modelSchema, type ModelText } from './model-schema';

/** Words a stray field's complaint here, where the fields that belong in its place are known. */
const strayField: z.core.$ZodErrorMap = (issue) => {
  if (issue.code !== 'unrecognized_keys') return undefined;
  const [key] = issue.keys;
  // Within braces, YAML ends a value at its first comma.
  if (key.includes(')')) return 'Within { }, put an equation that has a comma in quotes.';
  if (FIELD_NAMES.includes(key)) return `The field "${key}" does not belong here.`;
  const fields = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : FIELD_NAMES;
  return unknownName('field', key, fields).message;
};

function explain(issue: z.core.$ZodIssue): [path: PropertyKey[], reason: string] {
  if (issue.code === 'unrecognized_keys') return [[...issue.path, issue.keys[0]], issue.message];
  if (issue.code === 'invalid_key') {
    return [issue.path, 'A name starts with a letter, and has only letters, digits and _.'];
  }
  return [issue.path, `${issue.message.replace(/^Invalid \w+: expected/, 'Expected')}.`];
}

/** The part of a model file at `place`, by its schema. */
export function parseAt<T>(
  located: Pick<Model, 'fileName' | 'lines'>,
  place: string[],
  schema: z.ZodType<T>,
  content: unknown,
): T {
  const parsed = schema.safeParse(content, { error: strayField });
  if (parsed.success) return parsed.data;
  const [path, reason] = explain(parsed.error.issues[0]);
  throw faultAt(located, [...place, ...path].join('.'), reason);
}

export function checkForm(content: unknown, located: Pick<Model, 'fileName' | 'lines'>): ModelText {
  if (typeof content !== 'object' || content === null || Array.isArray(content)) {
    throw faultAt(
      located,
      '',
      'This is not a model. A model is YAML with states and measurements.',
    );
  }
  if ('version' in content && Number(content.version) > MODEL_VERSION) {
    const reason = `This Sensorbench reads models up to version ${MODEL_VERSION}. Update Sensorbench.`;
    throw faultAt(located, 'version', reason);
  }
  return parseAt(located, [], modelSchema, content);
}
