import * as z from 'zod';
import { LEVELS, warning, withAdvice, type Problem } from './problem';
import { isSetting, type Remedy } from './remedy';

const texts = z.array(z.string());

/** The fields in which a file keeps problems. */
export const storedProblemsShape = {
  warnings: texts.describe('Each problem as text. A file with no `problems` has only these.'),
  problems: z
    .array(
      z.object({
        kind: z.string(),
        level: z.enum(LEVELS),
        message: z.string(),
        remedies: z.array(
          z.object({
            set: z.string(),
            of: texts.optional(),
            value: z.string().optional(),
            choices: texts.optional(),
          }),
        ),
      }),
    )
    .optional(),
};
export type StoredProblems = z.infer<z.ZodObject<typeof storedProblemsShape>>;

export function storeProblems(problems: Problem[]): Required<StoredProblems> {
  return {
    warnings: problems.map((problem) => withAdvice(problem)),
    problems: problems.map(({ kind, level, message, remedies }) => ({
      kind,
      level,
      message,
      remedies,
    })),
  };
}

/** A warning that was stored as text alone may name options of the command line in parentheses. */
const OPTION_HINT = / \(-{2}[^()]*\)/g;

export function restoreProblems({ warnings, problems }: StoredProblems): Problem[] {
  if (!problems) return warnings.map((text) => warning('stored', text.replace(OPTION_HINT, '')));
  return problems.map((problem) => ({
    ...problem,
    // A later release may know more settings.
    remedies: problem.remedies.filter((remedy): remedy is Remedy => isSetting(remedy.set)),
  }));
}
