import { statSync } from 'node:fs';
import { InputError } from '#shared/base/problems/input-error';
import type { Problem } from '#shared/base/problems/problem';
import type { Remedy } from '#shared/base/problems/remedy';
import { withWarnings } from '#shared/base/problems/with-warnings';
import type { JobInput, JobName, JobOutput } from '../../jobs/job-table';
import { runJob } from '../../jobs/run-job';
import { describeProblem, flagOf } from './remedy-flags';

export interface OutputFlags {
  json?: boolean;
  force?: boolean;
}

/** Names come from files, and a control character in one could drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function printError(message: string): void {
  showStatus('');
  process.stderr.write(`${printable(message)}\n`);
}

/** One line that rewrites itself, on a terminal only. */
export function showStatus(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (isTTY) process.stderr.write(`\r\x1b[K${printable(text).slice(0, (columns || 80) - 1)}`);
}

/** A script need not know our names for the settings. */
const withFlags = (key: string, value: unknown): unknown =>
  key === 'remedies' && Array.isArray(value)
    ? value.map((remedy: Remedy) => ({ ...remedy, flag: flagOf(remedy) }))
    : value;

export function printResult<T extends { problems: Problem[] }>(
  result: T,
  { json }: OutputFlags,
  describe: (result: T) => string,
): void {
  showStatus('');
  const text = json
    ? JSON.stringify(withWarnings(result, describeProblem), withFlags)
    : printable(describe(result)).trimEnd();
  process.stdout.write(`${text}\n`);
  printProblems(result.problems);
}

export function printProblems(problems: readonly Problem[]): void {
  for (const problem of problems) printError(`Warning: ${describeProblem(problem)}`);
}

export function runWithProgress<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name>> {
  return runJob(name, input, {
    onProgress: ({ label, done }) => showStatus(`${Math.round(100 * done)} %  ${label}`),
  });
}

export function checkOutputFile(path: string | undefined, { force }: OutputFlags): void {
  if (path && !force && statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError('outputExists', `${path} already exists.`, [{ set: 'overwrite' }]);
  }
}

/** Columns padded to their widest cell. */
export function table(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = (rows[0] ?? []).map((_, column) => width(column));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
