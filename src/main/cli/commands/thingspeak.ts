import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import type * as z from 'zod';
import { describeIssue } from '#shared/base/stored/versioned';
import { describePushed } from '#shared/data/devices/thingspeak/describe-pushed';
import {
  accessSchema,
  INTERVAL_S,
  pushSchema,
  THINGSPEAK_URL,
  type Access,
} from '#shared/data/devices/thingspeak/settings';
import { followWithStatus, PORT_NUMBER_OPTION } from '../follow';
import { dataRequest, withDataOptions, type DataFlags } from '../options/data-options';
import { list, positive, wholeNumber } from '../options/option-values';
import { printResult, runWithProgress, type OutputFlags } from '../printing/output';
import { printSummary } from '../printing/print-summary';
import { claimFolder, nameOfFolder, OUT_FOLDER_OPTION } from '../recording-folder';

type AccessFlags = OutputFlags & Omit<Access, 'timeoutS'> & { timeout?: number };

function withAccess(command: Command): Command {
  return command
    .requiredOption('--channel <number>', "the channel's ID", wholeNumber(1, 2 ** 31 - 1))
    .addOption(new Option('--read-key <key>', 'of a private channel').env('THINGSPEAK_READ_KEY'))
    .addOption(
      new Option('--url <address>', 'the server').env('THINGSPEAK_URL').default(THINGSPEAK_URL),
    )
    .option('--timeout <time>', 'for each request', positive('time'));
}

function valid<T>(command: Command, schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  return parsed.success ? parsed.data : command.error(`error: ${describeIssue(parsed.error)}`);
}

const accessOf = (command: Command, flags: AccessFlags): Access =>
  valid(command, accessSchema, { ...flags, timeoutS: flags.timeout });

function pull(parent: Command): void {
  const command = withAccess(parent.command('pull'))
    .description('make a recording of a whole channel')
    .requiredOption(...OUT_FOLDER_OPTION);
  command.action(async (flags: AccessFlags & { out: string }) => {
    const { out } = flags;
    const [access, clearFolder] = [accessOf(command, flags), claimFolder(out, flags)];
    // A pull that fails must not have cost the recording that it was to replace.
    const folder = mkdtempSync(join(tmpdir(), 'sensorbench-'));
    try {
      await runWithProgress('pullThingSpeak', { access, name: nameOfFolder(out), folder });
      clearFolder();
      cpSync(folder, out, { recursive: true });
    } finally {
      rmSync(folder, { recursive: true });
    }
    await printSummary({ path: out }, flags);
  });
}

function push(parent: Command): void {
  const command = withAccess(parent.command('push'))
    .description("store each second's mean of up to eight columns")
    .argument('<data>', 'a recording or a log')
    .addOption(
      new Option('--write-key <key>', "the channel's")
        .env('THINGSPEAK_WRITE_KEY')
        .makeOptionMandatory(),
    )
    .option('--columns <a,b,c>', 'for field 1, 2 and so on', list)
    .option('--start <time>', 'of the first row, such as 2026-05-04T09:30:00Z')
    .option('--live', 'follow a running recording until it ends')
    .option(...PORT_NUMBER_OPTION)
    .option('--interval <time>', 'between writes', positive('time'), INTERVAL_S);
  withDataOptions(command).action(
    async (
      path: string,
      flags: AccessFlags & DataFlags & { interval: number; live?: boolean; portNumber?: number },
    ) => {
      const { live, portNumber = 1 } = flags;
      const access = accessOf(command, flags);
      const options = valid(command, pushSchema, { ...flags, intervalS: flags.interval });
      const data = dataRequest(path, flags);
      if (live && JSON.stringify(data) !== JSON.stringify(dataRequest(path, {})))
        command.error(
          'error: --live reads a recording as it is stored; give its options to "record"',
        );
      const pushed = live
        ? await followWithStatus(
            'livePush',
            { folder: path, port: portNumber - 1, access, options },
            (soFar) => soFar.problems[0]?.message ?? describePushed(soFar),
          )
        : await runWithProgress('pushThingSpeak', { data, access, options });
      printResult(pushed, flags, describePushed);
    },
  );
}

export function define(command: Command): void {
  pull(command);
  push(command);
}
