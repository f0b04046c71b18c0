/** What `calibrate`, `bode` and `identify` share. */
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { requestSchema, type Method } from '#shared/analysis/requests';
import { describeIssue } from '#shared/base/stored/versioned';
import { describeResults } from '#shared/profile/describe-results';
import { withResults } from '#shared/profile/store-results';
import { writeJson } from '../files/write-whole';
import { dataRequest, withDataOptions, type DataFlags } from './options/data-options';
import { profileToUpdate } from './options/stored-arguments';
import { printResult, runWithProgress, table, type OutputFlags } from './printing/output';

export type AnalysisFlags = DataFlags &
  OutputFlags & { profile?: string; still?: string } & Record<string, unknown>;

/** `wrongCall` says what is wrong with a mix of options, if anything is. */
export function runsAnalysis(
  command: Command,
  method: Method,
  wrongCall?: (flags: AnalysisFlags, paths: string[]) => string | false,
): void {
  command.option('--profile <file>', 'store the result in this profile');
  withDataOptions(command).action(async (paths: string[], flags: AnalysisFlags) => {
    const request = requestSchema.safeParse({ ...flags, method });
    const complaint = request.error ? describeIssue(request.error) : wrongCall?.(flags, paths);
    if (complaint || !request.data) return command.error(`error: ${complaint}`);
    const { profile: file, still } = flags;
    const { figures, facts, tables, stored, problems } = await runWithProgress('characterise', {
      data: paths.map((path) => dataRequest(path, flags)),
      // The span is that of the calibration's data.
      still: still === undefined ? undefined : { ...dataRequest(still, flags), span: {} },
      profile: file && existsSync(file) ? profileToUpdate(file) : undefined,
      request: request.data,
    });
    const saving = file && describeResults(stored).length > 0;
    if (saving) writeJson(file, withResults(profileToUpdate(file), stored));
    const outcome = file
      ? [saving ? `Saved to ${file}.` : `There was nothing to save to ${file}.`]
      : [];
    return printResult({ ...figures, problems }, flags, () =>
      [table(facts), ...tables.map(table), ...outcome].join('\n\n'),
    );
  });
}
