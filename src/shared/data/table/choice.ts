/** A file may hold several tables: the topics of a bag, the sheets of a workbook, and so on. */
import * as z from 'zod';
import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { warning, type Problem } from '#shared/base/problems/problem';

export const choiceSchema = z.object({
  kind: z.enum(['topic', 'sheet', 'variable', 'member']),
  offered: z.array(z.string()),
  taken: z.array(z.string()),
});
export type Choice = z.infer<typeof choiceSchema>;

export const quoted = (names: readonly string[]): string =>
  formatList(
    names.map((name) => `"${name}"`),
    20,
  );

/** A refusal that another choice would mend, so a view can offer one. */
export class ChoiceError extends InputError {
  constructor(
    message: string,
    readonly choice: Choice,
  ) {
    super('choiceNeeded', `${message}.`, [{ set: choice.kind, choices: choice.offered }]);
  }
}

/** Those that are wanted, or else the usual ones. With neither, the user must choose. */
export function choose(
  file: string,
  kind: Choice['kind'],
  offered: string[],
  wanted: readonly string[] | undefined,
  usual: string[] | null,
): Choice {
  const refuse = (message: string): never => {
    throw new ChoiceError(message, { kind, offered, taken: [] });
  };
  const loose = (name: string): string => name.replace(/^\//, '').toLowerCase();
  const find = (name: string): string =>
    offered.find((each) => each === name) ??
    offered.find((each) => loose(each) === loose(name)) ??
    refuse(`${file} has no ${kind} "${name}" that can be read, only ${quoted(offered)}`);
  const taken = wanted?.length
    ? [...new Set(wanted.map(find))]
    : (usual ??
      refuse(`${file} has the ${kind}s ${quoted(offered)}, and several can be read together`));
  return { kind, offered, taken };
}

export function leftOut({ kind, offered, taken }: Choice): Problem[] {
  const others = offered.filter((name) => !taken.includes(name));
  if (others.length === 0) return [];
  const [noun, verb] = others.length > 1 ? [`${kind}s`, 'were'] : [kind, 'was'];
  return [
    warning('partsLeftOut', `The ${noun} ${quoted(others)} ${verb} not read.`, [
      { set: kind, choices: others },
    ]),
  ];
}
