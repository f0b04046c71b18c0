import type { Command } from 'commander';
import { dataRequest, withDataOptions, type DataFlags } from '../options/data-options';
import type { OutputFlags } from '../printing/output';
import { printSummary } from '../printing/print-summary';

export function define(command: Command): void {
  command.argument('<data>', 'a recording or a log');
  withDataOptions(command).action((path: string, flags: DataFlags & OutputFlags) =>
    printSummary(dataRequest(path, flags), flags),
  );
}
