import * as z from 'zod';
import type { StoredFormat } from '#shared/base/stored/versioned';
import { spanSchema } from '#shared/data/meaning/settings';
import { modelSettingsSchema } from '#shared/model/files/model-settings';
import { filterSettingsSchema, MOST_FILTERS, MOST_SEED } from '../filters/filter-settings';

/** All that is chosen for an estimate. Things are named as the command line names them. */
export const choicesSchema = z.object({
  model: z.string().max(1000),
  profile: z.string().max(1000),
  /** Null for a simulation of the scenario, with the duration and seed below. */
  data: z.string().max(1000).nullable(),
  span: spanSchema,
  durationS: z.number().positive().optional(),
  seed: z.int().min(0).max(MOST_SEED).optional(),
  uncertain: z.boolean().optional(),
  settings: modelSettingsSchema,
  filters: z.array(filterSettingsSchema).max(MOST_FILTERS),
});
export type Choices = z.infer<typeof choicesSchema>;

export const setupSchema = choicesSchema
  .extend({
    format: z.literal('sensorbench-setup'),
    version: z.literal(1),
    name: z.string().max(200),
  })
  .loose();
export type Setup = z.infer<typeof setupSchema>;

export const SETUP_FORMAT: StoredFormat<Setup> = { kind: 'setup', version: 1, schema: setupSchema };

export function newSetup(name: string, choices: Choices): Setup {
  return { format: 'sensorbench-setup', version: 1, name, ...choices };
}
