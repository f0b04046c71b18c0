#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf, problemOf } from '#shared/base/problems/input-error';
import { description, version } from '../../../package.json';
import { errorCode, fileError } from '../files/file-errors';
import { prepareWorker } from '../jobs/run-job';
import { COMMANDS } from './command-table';
import { addSharedOptions } from './options/shared-options';
import { printError } from './printing/output';
import { adviseFor, describeProblem } from './printing/remedy-flags';

const EXIT = { unusableInput: 1, wrongCall: 2 };

// A reader such as `head` may stop early, and a terminal may close under a recording.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (!['EPIPE', 'EIO'].includes(errorCode(error))) process.exitCode = EXIT.unusableInput;
  });
}

const program = new Command('sensorbench').description(description).version(version).exitOverride();
const words = process.argv.slice(2);
const called = words.find((word) => !word.startsWith('-') && word !== 'help');
for (const [name, about, load] of COMMANDS) {
  const command = program.command(name).description(about);
  if (name !== called) continue;
  prepareWorker();
  (await load()).define(command);
  addSharedOptions(command);
}

program.hook('preAction', (_, command) => adviseFor(command));

program.parseAsync().catch((thrown: unknown) => {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode === 0 ? 0 : EXIT.wrongCall;
    return;
  }
  const error = fileError(thrown, 'use', (thrown as NodeJS.ErrnoException).path ?? 'a file');
  printError(
    error instanceof InputError
      ? describeProblem(problemOf(error))
      : `Sensorbench failed unexpectedly: ${messageOf(error)}`,
  );
  process.exitCode = EXIT.unusableInput;
});
