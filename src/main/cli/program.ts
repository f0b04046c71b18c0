import { Command, CommanderError } from 'commander';
import { InputError, messageOf, problemOf } from '#shared/base/problems/input-error';
import { description, version } from '../../../package.json';
import { fileError } from '../files/file-errors';
import { prepareWorker } from '../jobs/run-job';
import { COMMANDS } from './command-table';
import { addSharedOptions } from './options/shared-options';
import { printError } from './printing/output';
import { adviseFor, describeProblem } from './printing/remedy-flags';

export const EXIT = { success: 0, unusableInput: 1, wrongCall: 2 };

/** The program, with the options of one command. The others have only their names. */
export async function programFor(called: string | undefined): Promise<Command> {
  const program = new Command('sensorbench')
    .description(description)
    .version(version)
    .exitOverride();
  for (const [name, about, load] of COMMANDS) {
    const command = program.command(name).description(about);
    if (name !== called) continue;
    prepareWorker();
    (await load()).define(command);
    addSharedOptions(command);
  }
  return program.hook('preAction', (_, command) => adviseFor(command));
}

/** Gives the exit status. */
export async function runCommand(words: string[]): Promise<number> {
  const program = await programFor(words.find((word) => !word.startsWith('-') && word !== 'help'));
  try {
    await program.parseAsync(words, { from: 'user' });
    return EXIT.success;
  } catch (thrown) {
    if (thrown instanceof CommanderError)
      return thrown.exitCode === 0 ? EXIT.success : EXIT.wrongCall;
    const error = fileError(thrown, 'use', (thrown as NodeJS.ErrnoException).path ?? 'a file');
    printError(
      error instanceof InputError
        ? describeProblem(problemOf(error))
        : `Sensorbench failed unexpectedly: ${messageOf(error)}`,
    );
    return EXIT.unusableInput;
  }
}
