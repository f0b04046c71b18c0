import { Option, type Command } from 'commander';
import { MOST_DEGREE } from '#shared/analysis/requests';
import { parseShare } from '#shared/base/units/parse-value';
import { runsAnalysis, type AnalysisFlags } from '../analysis-command';
import { checked, list, positive, signed, wholeNumber } from '../options/option-values';

const COLUMNS_OPTION = [
  '--columns <x,y,z>',
  'by default, found by quantity and axis',
  list,
] as const;

function wrongFlexCall({
  resistance,
  voltage,
  supply,
  fixed,
  across,
}: AnalysisFlags): string | false {
  if (!resistance === !voltage) return 'give either --resistance COLUMN or --voltage COLUMN';
  return (
    !!voltage && !(supply && fixed && across) && '--voltage needs --supply, --fixed and --across'
  );
}

export function define(parent: Command): void {
  const method = (name: string, description: string, data: string): Command =>
    parent.command(name).description(description).argument('<data...>', data);

  runsAnalysis(
    method('curve', "fit any sensor's reading against a reference", 'tables of both')
      .requiredOption('--x <column>', 'the reference')
      .requiredOption('--y <column>', "the sensor's reading")
      .option('--degree <n>', 'of the polynomial; by default, 1', wholeNumber(1, MOST_DEGREE))
      .addOption(
        new Option('--piecewise', 'fit straight pieces that never turn back').conflicts('degree'),
      ),
    'curve',
  );
  runsAnalysis(
    method(
      'flex',
      "find a flex sensor's linear range, gain and variance",
      'tables of angles and readings; each is a run',
    )
      .requiredOption('--angle <column>', 'the set angle')
      .option('--resistance <column>', 'several columns, with commas or *, are several sensors')
      .option('--voltage <column>', "a divider's voltage, in place of the resistance")
      .option('--supply <v>', "the divider's supply", positive('voltage'))
      .option('--fixed <ohm>', "the divider's fixed resistor", positive('resistance'))
      .addOption(
        new Option('--across <part>', 'what the voltage is read across').choices(['fixed', 'flex']),
      )
      .option(
        '--least-r-squared <r>',
        'of the linear range; by default, 0.995',
        checked(parseShare),
      )
      .option('--still <data>', 'a recording of the sensor held still, for its noise')
      .option('--trim', 'trim that noise to its 5th and 95th percentiles')
      .option('--mount <angle>', 'the bend at which it is mounted, such as 40deg', signed('angle'))
      .option('--reverse', 'a deflection straightens it'),
    'flex',
    wrongFlexCall,
  );
  runsAnalysis(
    method(
      'rezero',
      "move a flex calibration's offset, from one known angle",
      'the sensor held at that angle',
    ).requiredOption('--at <angle>', 'such as 40deg', signed('angle')),
    'rezero',
    ({ profile }) => !profile && 'give the profile to re-zero with --profile FILE',
  );
  runsAnalysis(
    method(
      'accel',
      "find an accelerometer's bias, scale and misalignment",
      'still poses, in any unit',
    )
      .option(...COLUMNS_OPTION)
      .option('--gravity <g>', 'the local one; by default, 9.80665', positive('acceleration')),
    'accel',
  );
  runsAnalysis(
    method(
      'gyro',
      "find a gyroscope's bias, scale and misalignment",
      'turns between still poses, with an accelerometer in the same file or a second',
    )
      .option(...COLUMNS_OPTION)
      .option('--accelerometer <x,y,z>', "the accelerometer's columns", list)
      .option(
        '--gravity <g>',
        'has no effect here, since only directions count',
        positive('acceleration'),
      ),
    'gyro',
  );
  runsAnalysis(
    method('mag', "find a magnetometer's hard and soft iron", 'a tumble through every direction')
      .option(...COLUMNS_OPTION)
      .option(
        '--field <f>',
        'the size of the local field, such as 48uT; by default, the mean',
        positive('magneticField'),
      ),
    'mag',
  );
  runsAnalysis(
    method(
      'thermal',
      "fit each channel's bias against temperature",
      'the sensor at rest while it warms',
    )
      .requiredOption('--temperature <column>')
      .option('--columns <a,b>', 'by default, every other channel', list)
      .option('--degree <n>', 'of the polynomial; by default, 1', wholeNumber(1, 3)),
    'thermal',
  );
}
