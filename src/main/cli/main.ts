#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '#shared/errors/input-error';
import { description, version } from '../../../package.json';
import { errorCode, fileError } from '../files/file-errors';
import { allan } from './commands/allan';
import { annotate } from './commands/annotate';
import { bode } from './commands/bode';
import { calibrate } from './commands/calibrate';
import { codegen } from './commands/codegen';
import { compare } from './commands/compare';
import { convert } from './commands/convert';
import { datasheet } from './commands/datasheet';
import { estimate } from './commands/estimate';
import { example } from './commands/example';
import { exportProfile } from './commands/export';
import { identify } from './commands/identify';
import { importLog } from './commands/import';
import { info } from './commands/info';
import { live } from './commands/live';
import { models } from './commands/models';
import { orient } from './commands/orient';
import { ports } from './commands/ports';
import { presets } from './commands/presets';
import { record } from './commands/record';
import { serve } from './commands/serve';
import { simulate } from './commands/simulate';
import { steadyState } from './commands/steady-state';
import { sweep } from './commands/sweep';
import { thingSpeak } from './commands/thingspeak';
import { tune } from './commands/tune';
import { printError } from './output';

const COMMANDS = [
  ports,
  record,
  example,
  importLog,
  annotate,
  presets,
  live,
  info,
  convert,
  thingSpeak,
  allan,
  calibrate,
  bode,
  identify,
  datasheet,
  exportProfile,
  models,
  simulate,
  estimate,
  steadyState,
  tune,
  sweep,
  compare,
  codegen,
  orient,
  serve,
];
const EXIT = { unusableInput: 1, wrongCall: 2 };

// A reader such as `head` may stop early, and a terminal may close under a recording.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (!['EPIPE', 'EIO'].includes(errorCode(error))) process.exitCode = EXIT.unusableInput;
  });
}

const program = new Command('sensorbench').description(description).version(version).exitOverride();
for (const addTo of COMMANDS) addTo(program);

program.parseAsync().catch((thrown: unknown) => {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode === 0 ? 0 : EXIT.wrongCall;
    return;
  }
  const error = fileError(thrown, 'use', (thrown as NodeJS.ErrnoException).path ?? 'a file');
  printError(
    error instanceof InputError
      ? error.message
      : `Sensorbench failed unexpectedly: ${messageOf(error)}`,
  );
  process.exitCode = EXIT.unusableInput;
});
