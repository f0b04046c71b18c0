import * as z from 'zod';
import { readSettingsSchema, spanSchema } from '#shared/data/meaning/settings';

const runSchema = z.looseObject({
  name: z.string().describe('The recording or file.'),
  simulated: z.boolean(),
  rows: z.number(),
  durationS: z.number(),
  span: spanSchema,
  settings: readSettingsSchema,
});
export type RunOrigin = z.infer<typeof runSchema>;

/** Where a value came from. */
export const originSchema = z
  .looseObject({
    method: z.string(),
    date: z.string().nullable(),
    runs: z.array(runSchema),
    warnings: z.array(z.string()),
  })
  .meta({ id: 'origin' });
export type Origin = z.infer<typeof originSchema>;
