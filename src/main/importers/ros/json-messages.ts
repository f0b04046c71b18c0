import * as z from 'zod';
import { LIMITS } from '#shared/data/table/limits';
import type { TopicFormat } from './topics';

const propertySchema = z.object({
  type: z.unknown(),
  title: z.string().optional(),
  unit: z.string().optional(),
  properties: z.record(z.string(), z.unknown()).optional(),
});
const DEEPEST = 6;

interface Field {
  path: string[];
  header: string;
}

function numberFields(schema: unknown, path: string[]): Field[] {
  const { data } = propertySchema.safeParse(schema);
  if (!data || path.length > DEEPEST || /^(?:time)?stamp$/.test(path.at(-1) ?? '')) return [];
  const { type, title, unit, properties = {} } = data;
  if ([type].flat().some((each) => each === 'number' || each === 'integer'))
    return [{ path, header: `${title ?? path.join('.')}${unit ? ` (${unit})` : ''}` }];
  return Object.entries(properties).flatMap(([key, inner]) => numberFields(inner, [...path, key]));
}

/** JSON messages, by the numbers that their JSON Schema lists. */
export function jsonFormat(type: string, schema: Uint8Array): TopicFormat | null {
  const decoder = new TextDecoder();
  const fields = numberFields(JSON.parse(decoder.decode(schema) || 'null'), []).map(
    (field, i, all) =>
      all.findIndex(({ header }) => header === field.header) < i
        ? { ...field, header: field.path.join('.') }
        : field,
  );
  if (fields.length === 0 || fields.length >= LIMITS.columns) return null;
  return {
    type,
    usual: true,
    decode(bytes, take) {
      const message: unknown = JSON.parse(decoder.decode(bytes));
      for (const { path, header } of fields) {
        const value = path.reduce(
          (at, key) => (at as Record<string, unknown> | null)?.[key],
          message,
        );
        take(header, typeof value === 'number' ? value : NaN);
      }
      return null;
    },
  };
}
