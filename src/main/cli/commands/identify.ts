import type { Command } from 'commander';
import { runsAnalysis } from '../analysis-command';
import { positive } from '../options/option-values';

export function define(parent: Command): void {
  const command = parent
    .command('drive')
    .description("find a drive's time constant, top speed, friction and voltage coefficient")
    .argument('[data...]', "FRED's runs, or any logs of a motor's input and speed")
    .option('--input <column>', 'a voltage, a duty up to 1, or a PWM up to 255')
    .option('--speed <column>')
    .option('--windowed', "each speed is the mean since the row before, as an encoder's count is")
    .option(
      '--stop-time <time>',
      'in place of data: how long it coasts from its top speed',
      positive('time'),
    )
    .option('--top-speed <speed>', 'with --stop-time, such as 71.5cm/s', positive('speed'))
    .option('--mass <kg>', 'for the friction', positive('mass'))
    .option('--supply <v>', 'for the voltage coefficient', positive('voltage'));
  runsAnalysis(
    command,
    'drive',
    ({ stopTime, topSpeed }, paths) =>
      (paths.length > 0 ? !!(stopTime || topSpeed) : !(stopTime && topSpeed)) &&
      'give either data, or both --stop-time and --top-speed',
  );
}
