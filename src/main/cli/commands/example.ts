import type { Command } from 'commander';
import { describeSummary } from '../describe-summary';
import { wholeNumber } from '../option-values';
import {
  FORCE_OPTION,
  JSON_OPTION,
  printResult,
  runWithProgress,
  type OutputFlags,
} from '../output';
import { claimFolder, nameOfFolder, OUT_FOLDER_OPTION } from '../recording-folder';

export function example(program: Command): void {
  program
    .command('example')
    .description('make a two-hour recording of a simulated MPU-9265 at rest')
    .requiredOption(...OUT_FOLDER_OPTION)
    .option('--seed <n>', 'for another run of the same sensor', wholeNumber(0, 2 ** 31 - 1), 1)
    .option(...FORCE_OPTION)
    .option(...JSON_OPTION)
    .action(async (flags: OutputFlags & { out: string; seed: number }) => {
      const { out: folder, seed } = flags;
      claimFolder(folder, flags)();
      await runWithProgress('simulateExample', { name: nameOfFolder(folder), folder, seed });
      printResult(await runWithProgress('info', { path: folder }), flags, describeSummary);
    });
}
