import { basename, dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { readOptions, textOptions, withColumnOptions, type ColumnFlags } from '../data-options';
import { describeSummary } from '../describe-summary';
import {
  FORCE_OPTION,
  JSON_OPTION,
  printResult,
  runWithProgress,
  type OutputFlags,
} from '../output';
import { claimFolder, nameOfFolder, OUT_FOLDER_OPTION } from '../recording-folder';

export function importLog(program: Command): void {
  const command = program
    .command('import')
    .description('make a recording of a text log, which keeps its units and opens faster')
    .argument('<file>', 'a text log')
    .requiredOption(...OUT_FOLDER_OPTION)
    .option(...FORCE_OPTION)
    .option(...JSON_OPTION);
  withColumnOptions(command).action(
    async (path: string, flags: ColumnFlags & OutputFlags & { out: string }) => {
      const { out: folder } = flags;
      if (dirname(resolve(path)) === resolve(folder))
        command.error('error: --out must not be the folder that holds the file');
      // Not cleared: an old recording must outlive a file that turns out unreadable.
      claimFolder(folder, flags);
      await runWithProgress('importRecording', {
        path,
        fileName: basename(path),
        textOptions: textOptions(flags),
        settings: {},
        options: readOptions(flags),
        name: nameOfFolder(folder),
        folder,
      });
      printResult(await runWithProgress('info', { path: folder }), flags, describeSummary);
    },
  );
}
