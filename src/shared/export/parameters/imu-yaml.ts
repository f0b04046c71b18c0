/** The four noise figures and the rate that visual-inertial software asks for. */
import { formatList } from '#shared/base/format';
import { maxBy } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import { warning, type Problem } from '#shared/base/problems/problem';
import type { ImuKeys, ImuTerm } from '#shared/profile/noise/kalibr-keys';
import { sensorChannels } from '#shared/profile/noise/sensor-channels';
import type { Profile, ProfileNoise } from '#shared/profile/profile';
import type { ExportOptions } from '../exporter';
import {
  analysisProblems,
  BOUND_REMARK,
  describeInflation,
  describeOrigins,
  unitDoubts,
} from '../provenance';
import { hashComment } from '../text/source-text';
import { yamlExponent } from '../text/yaml-text';

/** One number for all axes: the largest, where an unresolved term counts at its upper bound. */
function worstAxis(
  channels: readonly ProfileNoise[],
  term: ImuTerm,
): { value: number; unit: string; channel: string; bound: boolean } {
  const figures = channels.map(({ name, [term]: coefficient }) => {
    if (!coefficient) {
      throw new InputError(
        'notInProfile',
        `"${name}" has no random walk K, which this format needs. Enter the datasheet again with one, or measure it.`,
      );
    }
    const { resolved, unit } = coefficient;
    return { value: coefficient.value ?? coefficient.upper, unit, channel: name, bound: !resolved };
  });
  return maxBy(figures, ({ value }) => value) ?? figures[0];
}

export function imuYaml(
  profile: Profile,
  { inflate = 1, updateRateHz }: ExportOptions,
  software: string,
  keys: ImuKeys,
): { heading: string[]; figures: string[]; rateHz: number; problems: Problem[] } {
  const sensors = (['accelerometer', 'gyroscope'] as const).map((sensor) => ({
    sensor,
    channels: sensorChannels(profile, sensor),
  }));
  const all = sensors.flatMap(({ channels }) => channels);
  const problems: Problem[] = [];
  const figures = sensors.flatMap(({ sensor, channels }) =>
    (['white', 'randomWalk'] as const).flatMap((term) => {
      const key = keys[sensor][term];
      const { value, unit, channel, bound } = worstAxis(channels, term);
      if (bound)
        problems.push(
          warning(
            'upperBound',
            `${key} is an upper bound: the record did not resolve it on ${channel}.`,
          ),
        );
      const remark = `${unit}; worst axis: ${channel}${bound ? BOUND_REMARK : ''}`;
      return [hashComment(remark), `${key}: ${yamlExponent(inflate * value)}`];
    }),
  );
  for (const { sensor, channels } of sensors) {
    const names = formatList(channels.map(({ name }) => name));
    if (channels.length > 3)
      problems.push(
        warning(
          'tooManyAxes',
          `${names} were all taken as axes of one ${sensor}. Remove any that are not.`,
        ),
      );
  }
  const rateHz = updateRateHz ?? all[all.length - 1].rateHz;
  if (!updateRateHz && all.some((channel) => Math.abs(channel.rateHz / rateHz - 1) > 0.01))
    problems.push(
      warning(
        'mixedRates',
        "The channels were sampled at different rates; the rate is the gyroscope's .",
        [{ set: 'updateRate' }],
      ),
    );
  const heading = [
    `IMU noise for ${software}, from the Sensorbench profile "${profile.name}".`,
    'Continuous-time densities in SI: N (white noise) and K (bias random walk) of IEEE 952.',
    'Each figure is that of the worst axis.',
    describeInflation(inflate),
    ...describeOrigins(all).map((origin) => `Origin: ${origin}.`),
    ...unitDoubts(all),
  ];
  return {
    heading: heading.map(hashComment),
    figures,
    rateHz,
    problems: [...problems, ...analysisProblems(all)],
  };
}
