import type { Command } from 'commander';
import { InputError } from '#shared/errors/input-error';
import { applyOptions } from '#shared/table/read-options';
import { readManifest, writeManifest } from '../../library/recording-files';
import { readOptions, withColumnOptions, type ColumnFlags } from '../data-options';
import { describeSummary } from '../describe-summary';
import { JSON_OPTION, printResult, runWithProgress, type OutputFlags } from '../output';

export function annotate(program: Command): void {
  const command = program
    .command('annotate')
    .description("store a recording's name, notes, units, scales or rate")
    .argument('<recording>', "a recording's folder")
    .option('--name <text>', 'a new name')
    .option('--notes <text>', 'new notes')
    .option(...JSON_OPTION);
  withColumnOptions(command).action(
    async (
      folder: string,
      flags: ColumnFlags & OutputFlags & { name?: string; notes?: string },
    ) => {
      if (flags.delimiter ?? flags.decimal)
        command.error(
          'error: a recording keeps the format that it was read in; import its raw.bin to change that',
        );
      const manifest = readManifest(folder);
      if (!manifest.source)
        throw new InputError(`The recording "${manifest.name}" has no columns.`);
      const settings = applyOptions(manifest.source, manifest.settings, readOptions(flags));
      writeManifest(folder, {
        ...manifest,
        name: flags.name || manifest.name,
        notes: flags.notes ?? manifest.notes,
        settings,
      });
      printResult(await runWithProgress('info', { path: folder }), flags, describeSummary);
    },
  );
}
