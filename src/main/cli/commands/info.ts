import type { Command } from 'commander';
import { dataRequest, withDataOptions, type DataFlags } from '../options/data-options';
import { describeSummary } from '../printing/describe-summary';
import { JSON_OPTION, printResult, runWithProgress, type OutputFlags } from '../printing/output';

export function define(command: Command): void {
  command.argument('<data>', 'a recording or a log').option(...JSON_OPTION);
  withDataOptions(command).action(async (path: string, flags: DataFlags & OutputFlags) => {
    printResult(await runWithProgress('info', dataRequest(path, flags)), flags, describeSummary);
  });
}
