import { InputError, messageOf } from '#shared/base/problems/input-error';
import type { Problem } from '#shared/base/problems/problem';
import { leftOut, type Choice } from '#shared/data/table/choice';
import type { RawTable } from '#shared/data/table/raw-table';
import type { TextOptions } from '#shared/data/text/line-format';
import { errorCode } from '../files/file-errors';

export interface ImportOptions extends TextOptions {
  /** What to call the file in messages. */
  name: string;
  /** The bytes are a port's, so the first and last lines may be cut. */
  live?: boolean;
  /** For a preview: a reader may stop after about this many bytes. */
  mostBytes?: number;
  onProgress?(done: number): void;
}

export type Importer = (path: string, options: ImportOptions) => Promise<RawTable>;

/** What the user did not leave out on purpose is told. It is only a `note` where a file always holds much else. */
export function withChoice(
  table: RawTable,
  choice: Choice,
  { parts }: ImportOptions,
  level: Problem['level'] = 'warning',
): RawTable {
  const others = parts?.length ? [] : leftOut(choice).map((problem) => ({ ...problem, level }));
  const problems = [...table.source.problems, ...others];
  return { ...table, source: { ...table.source, choice, problems } };
}

/** Libraries and typed arrays throw errors of every kind at bytes that break their format. */
export function asDamage(error: unknown, name: string, kind: string): unknown {
  if (error instanceof InputError || /^E[A-Z]+$/.test(errorCode(error))) return error;
  return new InputError(
    'damagedFile',
    `${name} is ${kind}, but is damaged or cut short: ${messageOf(error).slice(0, 120).replace(/\.$/, '')}. Copy or save it again.`,
  );
}
