import { basename, dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { dataFile } from '../../library/data-file';
import {
  readOptions,
  textOptions,
  withFileOptions,
  type ColumnFlags,
} from '../options/data-options';
import { runWithProgress, type OutputFlags } from '../printing/output';
import { printSummary } from '../printing/print-summary';
import { claimFolder, nameOfFolder, OUT_FOLDER_OPTION } from '../recording-folder';

export function define(command: Command): void {
  command
    .argument('<file...>', 'a log; several that hold one sensor each are joined')
    .requiredOption(...OUT_FOLDER_OPTION);
  withFileOptions(command).action(
    async (paths: string[], flags: ColumnFlags & OutputFlags & { out: string }) => {
      const { out: folder } = flags;
      const files = paths.map(dataFile).map((path) => ({ path, name: basename(path) }));
      if (files.some(({ path }) => dirname(resolve(path)) === resolve(folder)))
        command.error('error: --out must not be the folder that holds the file');
      // Not cleared: an old recording must outlive a file that turns out unreadable.
      claimFolder(folder, flags);
      await runWithProgress('importRecording', {
        files,
        textOptions: textOptions(flags),
        settings: {},
        options: readOptions(flags),
        name: nameOfFolder(folder),
        folder,
      });
      await printSummary({ path: folder }, flags);
    },
  );
}
