#!/usr/bin/env node
import { errorCode } from '../files/file-errors';
import { EXIT, runCommand } from './program';

// A reader such as `head` may stop early, and a terminal may close under a recording.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (!['EPIPE', 'EIO'].includes(errorCode(error))) process.exitCode = EXIT.unusableInput;
  });
}

void runCommand(process.argv.slice(2)).then((status) => (process.exitCode ||= status));
