import type { Command } from 'commander';
import { describeOrientation } from '#shared/model/orientation/describe-orientation';
import type { OrientOptions } from '#shared/model/orientation/orient-options';
import { dataRequest, withDataOptions, type DataFlags } from '../options/data-options';
import { list, nonNegative } from '../options/option-values';
import { lookup } from '../options/stored-arguments';
import {
  checkOutputFile,
  printResult,
  runWithProgress,
  table,
  type OutputFlags,
} from '../printing/output';

async function run(
  path: string,
  flags: OrientOptions & DataFlags & OutputFlags & { out?: string; profile?: string },
): Promise<void> {
  const { out, beta, magnetometer, columns, second, scoreWhere } = flags;
  checkOutputFile(out, flags);
  const { summary } = await runWithProgress('orient', {
    data: dataRequest(path, flags),
    options: { beta, magnetometer, columns, second, scoreWhere },
    profile: flags.profile === undefined ? undefined : lookup.profile(flags.profile),
    to: out ? { file: out } : undefined,
  });
  printResult(
    { ...summary, out: out ?? null },
    flags,
    () => table(describeOrientation(summary)) + (out ? `\n\nWrote ${out}.` : ''),
  );
}

export function define(command: Command): void {
  command
    .argument('<data>', 'a recording or a file')
    .option('--out <file>', 'a .csv file for the quaternion, and roll, pitch and yaw in rad')
    .option(
      '--beta <rad/s>',
      'the gain; by default 0.033, or 0.041 with the magnetometer',
      nonNegative(),
    )
    .option('--profile <file|name>', "take the gain from this profile's gyroscope noise")
    .option('--magnetometer', 'use it, so that yaw is from east')
    .option(
      '--columns <a,b,c>',
      'x, y and z of the gyroscope, accelerometer and magnetometer',
      list,
    )
    .option('--second <a,b,c>', 'the same for a second IMU, to add its turn from the first', list)
    .option('--score-where <column>', 'count errors against true_qw… only where this is not 0');
  withDataOptions(command).action(run);
}
