/** What an analysis showed, kept small in the profile so that a report can show it again. */
import * as z from 'zod';
import { plotSchema } from '#shared/base/plot/plot-spec';

export const evidenceSchema = z
  .object({
    facts: z.array(z.tuple([z.string(), z.string()])),
    tables: z.array(z.array(z.array(z.string()))),
    plots: z.array(plotSchema),
  })
  .meta({ id: 'evidence', description: 'What the analysis showed, for the report.' });
export type Evidence = z.infer<typeof evidenceSchema>;
