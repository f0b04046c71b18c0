import * as z from 'zod';
import { distinct, type Problem } from '#shared/base/problems/problem';
import type { Remedy } from '#shared/base/problems/remedy';
import { restoreProblems, storedProblemsShape } from '#shared/base/problems/stored-problems';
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
    ...storedProblemsShape,
  })
  .meta({ id: 'origin' });
export type Origin = z.infer<typeof originSchema>;

/** A remedy for a stored result is one for the analysis that made it. */
export function ofAnalysis(
  { runs }: Origin,
  remedies: readonly Remedy[],
): Pick<Problem, 'remedies' | 'data'> {
  return {
    remedies: remedies.map((remedy) => ({ ...remedy, earlier: true })),
    data: runs.at(0)?.name,
  };
}

export function problemsOf(entries: readonly { origin: Origin }[]): Problem[] {
  return distinct(
    entries.flatMap(({ origin }) =>
      restoreProblems(origin).map((problem) => ({
        ...problem,
        ...ofAnalysis(origin, problem.remedies),
      })),
    ),
  );
}
