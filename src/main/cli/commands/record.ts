import { createInterface } from 'node:readline';
import { Option, type Command } from 'commander';
import { MOST_PORTS } from '#shared/api/call-arguments';
import type { Device } from '#shared/api/calls';
import type { RecorderStatus } from '#shared/api/results';
import { formatBytes, formatCount, formatDuration, formatNumber } from '#shared/base/format';
import { InputError, problemOf } from '#shared/base/problems/input-error';
import { DEVICE_NAMES, type DeviceName } from '#shared/model/simulation/devices/device-names';
import { keepAwake } from '../../acquisition/keep-awake';
import { openPorts } from '../../acquisition/open-device';
import { Recorder } from '../../acquisition/recorder';
import { interrupted } from '../interrupt';
import {
  readOptions,
  savedPreset,
  textOptions,
  withColumnOptions,
  type ColumnFlags,
} from '../options/data-options';
import { positive, repeatable, wholeNumber } from '../options/option-values';
import { printProblems, showStatus, type OutputFlags } from '../printing/output';
import { printSummary } from '../printing/print-summary';
import { claimFolder, nameOfFolder, OUT_FOLDER_OPTION } from '../recording-folder';

interface Flags extends ColumnFlags, OutputFlags {
  port?: string[];
  simulate?: DeviceName;
  baud?: number[];
  duration?: number;
  send?: string[];
  formatOf?: number[];
  markers?: boolean;
  out: string;
}

const USUAL_BAUD = 115_200;
const STATUS_MS = 1000;
const BOOT_S = 3;

function healthLine({
  elapsedS,
  rows,
  recent,
  gaps,
  rejected,
  bytesOnDisk,
}: RecorderStatus): string {
  return [
    formatDuration(Math.floor(elapsedS)),
    formatCount(rows, 'row'),
    `${formatNumber(recent?.summary.rateHz, 4)} Hz`,
    formatCount(gaps, 'gap'),
    `${formatCount(rejected.count)} rejected`,
    formatBytes(bytesOnDisk),
    'Ctrl+C stops',
  ].join(' · ');
}

/** Keeps the user informed, and sends what was to be sent, until the recording ends. */
async function attend(
  recorder: Recorder,
  flags: Flags,
  stopAsked: Promise<unknown>,
): Promise<void> {
  let warned: string[] = [];
  const unsent = [...(flags.send ?? [])];
  const timer = setInterval(() => {
    const status = recorder.status();
    printProblems(status.problems.filter(({ kind }) => !warned.includes(kind)));
    warned = status.problems.map(({ kind }) => kind);
    // Many boards reboot as their port opens, and hear nothing until they are up.
    const [{ newestText, connected }] = status.ports;
    const up = newestText !== '' || status.elapsedS > BOOT_S;
    if (up && connected) for (const line of unsent.splice(0)) recorder.send(line);
    showStatus(healthLine(status));
  }, STATUS_MS);
  // Only when asked: a job in the background that reads its terminal is stopped by the shell.
  const typed = flags.markers ? createInterface({ input: process.stdin }) : null;
  typed?.on('line', (line) => {
    try {
      recorder.mark(line.trim().slice(0, 200));
    } catch (error) {
      printProblems([problemOf(error)]);
    }
  });
  const allowSleep = keepAwake();
  await Promise.race([recorder.finished, stopAsked]);
  clearInterval(timer);
  typed?.close();
  if (typed) process.stdin.destroy();
  await recorder.stop();
  allowSleep();
}

async function run(devices: Device[], flags: Flags): Promise<void> {
  const { out: folder, duration: durationS = null, formatOf } = flags;
  const options = {
    folder,
    name: nameOfFolder(folder),
    durationS,
    readOptions: readOptions(flags),
  };
  const clearFolder = claimFolder(folder, flags);
  const stopAsked = interrupted();
  const ports = await openPorts(
    devices.map((device, index) => ({
      device,
      textOptions: !formatOf || formatOf.includes(index + 1) ? textOptions(flags) : {},
    })),
  );
  clearFolder();
  const recorder = await Recorder.start(ports, options);
  await attend(recorder, flags, stopAsked);

  const { rows, hint, fault, bytesReceived, problems } = recorder.status();
  if (rows === 0) {
    const kept = bytesReceived > 0 ? ` The raw bytes are in ${folder}.` : '';
    throw new InputError('noRows', `Nothing was recorded. ${fault ?? hint}${kept}`);
  }
  await printSummary({ path: folder }, flags, problems);
  if (fault)
    throw new InputError(
      'stoppedEarly',
      `The recording stopped early. ${fault} All before that is in ${folder}.`,
    );
}

export function define(command: Command): void {
  command
    .option(
      '--port <path>',
      'such as /dev/ttyUSB0 or COM3; repeat it for several',
      repeatable(String),
    )
    .addOption(
      new Option('--simulate [device]', 'record a simulated device instead')
        .choices(DEVICE_NAMES)
        .preset('imu')
        .conflicts('port'),
    )
    .option(
      '--baud <n>',
      `for all ports, or repeated for each; by default ${USUAL_BAUD}`,
      repeatable(wholeNumber(1, 100_000_000)),
    )
    .option('--duration <time>', 'such as 90s, 30min or 5h', positive('time'))
    .option('--send <line...>', 'to the first device, once it is up')
    .option('--markers', 'each line that is typed sets a marker')
    .option(
      '--format-of <n>',
      'the port that --frame, --delimiter and --decimal are for; by default all',
      repeatable(wholeNumber(1, MOST_PORTS)),
    )
    .requiredOption(...OUT_FOLDER_OPTION);
  withColumnOptions(command).action((flags: Flags) => {
    const {
      port: paths = [],
      simulate,
      baud = [savedPreset(flags)?.baudRate ?? USUAL_BAUD],
    } = flags;
    if (simulate) return run([{ kind: 'simulated', name: simulate }], flags);
    if (paths.length === 0) command.error('error: give a port with --port PATH, or use --simulate');
    if (paths.length > MOST_PORTS) command.error(`error: the most ports are ${MOST_PORTS}`);
    if (baud.length > 1 && baud.length !== paths.length)
      command.error('error: give --baud once, or once for each --port');
    return run(
      paths.map((port, index) => ({ kind: 'serial', port, baudRate: baud[index] ?? baud[0] })),
      flags,
    );
  });
}
