import { Command } from 'commander';

/** Options that name a file or folder which must not be there yet. */
const WRITING = ['--out', '--save-setup', '--save-preset'];

/** Every command prints JSON when asked, and every one that writes can overwrite. */
export function addSharedOptions(command: Command): void {
  if (command.commands.length > 0) return command.commands.forEach(addSharedOptions);
  command.optionsGroup('Options:');
  if (command.options.some(({ long = '' }) => WRITING.includes(long)))
    command.option('--force', 'overwrite an existing output');
  command.option('--json', 'print one JSON object');
}
