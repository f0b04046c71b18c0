import { Option, type Command } from 'commander';
import type { Device } from '#shared/api/calls';
import type { RecorderStatus } from '#shared/api/results';
import { InputError, messageOf } from '#shared/errors/input-error';
import { DEVICE_NAMES, type DeviceName } from '#shared/simulation/device-names';
import type { Source } from '#shared/table/raw-table';
import { applyOptions } from '#shared/table/read-options';
import type { ReadSettings } from '#shared/table/settings';
import { formatBytes, formatCount, formatDuration, formatNumber } from '#shared/units/format';
import { openDevice } from '../../acquisition/open-device';
import { Recorder } from '../../acquisition/recorder';
import { readOptions, withColumnOptions, type ColumnFlags } from '../data-options';
import { describeSummary } from '../describe-summary';
import { interrupted } from '../interrupt';
import { positive, wholeNumber } from '../option-values';
import {
  FORCE_OPTION,
  JSON_OPTION,
  printResult,
  printWarnings,
  runWithProgress,
  showStatus,
  type OutputFlags,
} from '../output';
import { claimFolder, nameOfFolder, OUT_FOLDER_OPTION } from '../recording-folder';

interface Flags extends ColumnFlags, OutputFlags {
  port?: string;
  simulate?: DeviceName;
  baud: number;
  duration?: number;
  send?: string[];
  out: string;
}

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

async function run(device: Device, flags: Flags): Promise<void> {
  const { out: folder, duration = null, delimiter, decimal } = flags;
  const options = readOptions(flags);
  const clearFolder = claimFolder(folder, flags);
  const stopAsked = interrupted();
  const source = await openDevice(device);
  clearFolder();

  // A misspelt column must not cost a night's data: say so and record on.
  let unapplied: string[] = [];
  const settingsFor = (columns: Source): ReadSettings => {
    unapplied = [];
    try {
      return applyOptions(columns, {}, options);
    } catch (error) {
      unapplied = [
        `${messageOf(error)} Names, units and scales were not applied; set them with "annotate".`,
      ];
      printWarnings(unapplied);
      return { rateHz: flags.rate };
    }
  };
  const name = nameOfFolder(folder);
  const recorder = await Recorder.start(source, {
    folder,
    name,
    durationS: duration,
    textOptions: { delimiter, decimal },
    settingsFor,
  });

  let hinted = false;
  const unsent = [...(flags.send ?? [])];
  const timer = setInterval(() => {
    const status = recorder.status();
    if (status.hint && !hinted) printWarnings([status.hint]);
    hinted = status.hint !== null;
    // Many boards reboot as their port opens, and hear nothing until they are up.
    const up = status.bytesReceived > 0 || status.elapsedS > BOOT_S;
    if (up && status.connected) for (const line of unsent.splice(0)) recorder.send(line);
    showStatus(healthLine(status));
  }, STATUS_MS);
  await Promise.race([recorder.finished, stopAsked]);
  clearInterval(timer);
  await recorder.stop();

  const { rows, hint, fault, bytesReceived } = recorder.status();
  if (rows === 0) {
    const kept = bytesReceived > 0 ? ` The raw bytes are in ${folder}.` : '';
    throw new InputError(`Nothing was recorded. ${fault ?? hint}${kept}`);
  }
  const summary = await runWithProgress('info', { path: folder });
  printResult(
    { ...summary, warnings: [...summary.warnings, ...unapplied, ...(hint ? [hint] : [])] },
    flags,
    describeSummary,
  );
  if (fault)
    throw new InputError(`The recording stopped early. ${fault} All before that is in ${folder}.`);
}

export function record(program: Command): void {
  const command = program
    .command('record')
    .description('record a serial port until the duration ends or Ctrl+C')
    .option('--port <path>', 'such as /dev/ttyUSB0 or COM3')
    .addOption(
      new Option('--simulate [device]', 'record a simulated device instead')
        .choices(DEVICE_NAMES)
        .preset('imu')
        .conflicts('port'),
    )
    .option('--baud <n>', 'baud rate', wholeNumber(1, 100_000_000), 115_200)
    .option('--duration <time>', 'such as 90s, 30min or 5h', positive('time'))
    .option('--send <line...>', 'to the device, once it is up')
    .requiredOption(...OUT_FOLDER_OPTION)
    .option(...FORCE_OPTION)
    .option(...JSON_OPTION);
  withColumnOptions(command).action((flags: Flags) => {
    const { port, simulate, baud } = flags;
    if (!port && !simulate) command.error('error: give a port with --port PATH, or use --simulate');
    return run(
      port ? { kind: 'serial', port, baudRate: baud } : { kind: 'simulated', name: simulate },
      flags,
    );
  });
}
