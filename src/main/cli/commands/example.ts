import { Option, type Command } from 'commander';
import { DEVICE_NAMES, type DeviceName } from '#shared/model/simulation/devices/device-names';
import { wholeNumber } from '../options/option-values';
import { runWithProgress, type OutputFlags } from '../printing/output';
import { printSummary } from '../printing/print-summary';
import { claimFolder, nameOfFolder, OUT_FOLDER_OPTION } from '../recording-folder';

export function define(command: Command): void {
  command
    .addOption(new Option('--device <name>').choices(DEVICE_NAMES).default('imu'))
    .requiredOption(...OUT_FOLDER_OPTION)
    .option('--seed <n>', 'for another run of the same sensor', wholeNumber(0, 2 ** 31 - 1), 1)
    .action(async (flags: OutputFlags & { out: string; seed: number; device: DeviceName }) => {
      const { out: folder, seed, device } = flags;
      claimFolder(folder, flags)();
      await runWithProgress('simulateExample', {
        name: nameOfFolder(folder),
        folder,
        seed,
        device,
      });
      await printSummary({ path: folder }, flags);
    });
}
