import { Option, type Command } from 'commander';
import { formatList } from '#shared/base/format';
import { warning } from '#shared/base/problems/problem';
import {
  DATASHEET_METHOD,
  givenNoise,
  INERTIAL_NAMES,
  INERTIAL_SENSORS,
  parseFigure,
  type GivenFigures,
} from '#shared/profile/given-noise';
import { describeCoefficient } from '#shared/profile/noise/describe-coefficient';
import { MAIN_TERMS, TERM_SHAPES } from '#shared/profile/noise/terms';
import type { ProfileNoise } from '#shared/profile/profile';
import { withNoise } from '#shared/profile/store-results';
import { writeJson } from '../../files/write-whole';
import { checked, positive } from '../options/option-values';
import { profileToUpdate } from '../options/stored-arguments';
import { printResult, table, type OutputFlags } from '../printing/output';

const FLAG_ENDS = {
  white: 'white',
  biasInstability: 'bias-instability',
  randomWalk: 'random-walk',
};

function describe(noise: ProfileNoise[]): string {
  return table([
    ['Channel', ...MAIN_TERMS.map((term) => TERM_SHAPES[term].symbol)],
    ...noise.map((channel) => [
      channel.name,
      ...MAIN_TERMS.map((term) => {
        const { value, unit } = describeCoefficient(term, channel[term], channel.unit);
        return `${value} ${unit}`;
      }),
    ]),
  ]);
}

export function define(command: Command): void {
  command
    .requiredOption('--profile <file>', 'the profile to make or update')
    .requiredOption('--rate <hz>', 'at which the sensor will be read', positive('frequency'));
  const figures: GivenFigures = { gyro: {}, accel: {} };
  for (const sensor of INERTIAL_NAMES) {
    for (const term of MAIN_TERMS) {
      const example = `${TERM_SHAPES[term].symbol}, such as "${INERTIAL_SENSORS[sensor].examples[term]}"`;
      const option = new Option(`--${sensor}-${FLAG_ENDS[term]} <figure>`, example);
      command.addOption(
        option.argParser(
          checked((text) => (figures[sensor][term] = parseFigure(text, sensor, term))),
        ),
      );
    }
  }
  command.action((flags: OutputFlags & { profile: string; rate: number }) => {
    const noise = givenNoise(figures, flags.rate, DATASHEET_METHOD, new Date().toISOString());
    const before = profileToUpdate(flags.profile);
    const after = withNoise(before, noise);
    writeJson(flags.profile, after);
    const replaced = before.noise
      .filter((entry) => !after.noise.includes(entry))
      .map(({ name }) => name);
    const problems =
      replaced.length > 0
        ? [warning('replaced', `All the earlier figures of ${formatList(replaced)} were replaced.`)]
        : [];
    printResult(
      { noise, problems },
      flags,
      () => `${describe(noise)}\n\nSaved to ${flags.profile}.`,
    );
  });
}
