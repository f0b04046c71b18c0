import { statSync } from 'node:fs';
import { InputError } from '#shared/base/problems/input-error';
import type { JobInput, JobName, JobOutput } from '../../jobs/job-table';
import { runJob } from '../../jobs/run-job';

export interface OutputFlags {
  json?: boolean;
  force?: boolean;
}

export const JSON_OPTION = ['--json', 'print one JSON object'] as const;
export const FORCE_OPTION = ['--force', 'overwrite an existing output'] as const;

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

export function printResult<T extends { warnings: string[] }>(
  result: T,
  { json }: OutputFlags,
  describe: (result: T) => string,
): void {
  showStatus('');
  process.stdout.write(
    `${json ? JSON.stringify(result) : printable(describe(result)).trimEnd()}\n`,
  );
  printWarnings(result.warnings);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printError(`Warning: ${warning}`);
}

export function runWithProgress<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name>> {
  return runJob(name, input, {
    onProgress: ({ label, done }) => showStatus(`${Math.round(100 * done)} %  ${label}`),
  });
}

export function checkOutputFile(path: string, { force }: OutputFlags): void {
  if (!force && statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError(`${path} already exists. Choose another name, or overwrite it (--force).`);
  }
}

/** Columns padded to their widest cell. */
export function table(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0].map((_, column) => width(column));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
