import { Option, type Command } from 'commander';
import { sizeText } from '#shared/base/units/parse-value';
import { runsAnalysis } from '../analysis-command';
import { checked } from '../options/option-values';

export function define(command: Command): void {
  command
    .argument('<data...>', 'stepped sines, in one file or one for each frequency, or a chirp')
    .option('--input <column>', 'what drove the sensor')
    .requiredOption('--output <column>', "the sensor's reading")
    .addOption(
      new Option('--amplitude <a>', 'of an input that was not recorded, such as 10deg')
        .argParser(checked(sizeText))
        .conflicts('input'),
    )
    .addOption(
      new Option(
        '--sync <column>',
        "that input's timing: a pulse as it rises through zero, or a stepper's steps",
      ).conflicts('input'),
    )
    .addOption(
      new Option('--excitation <kind>', 'when it is detected wrongly').choices([
        'stepped',
        'chirp',
      ]),
    );
  runsAnalysis(
    command,
    'bode',
    ({ input, amplitude }) => !input && !amplitude && 'give --input COLUMN, or --amplitude A',
  );
}
