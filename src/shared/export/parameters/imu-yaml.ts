/** The four noise figures and the rate that visual-inertial software asks for. */
import { InputError } from '../errors/input-error';
import { maxBy } from '../numerics/statistics';
import type { Profile, ProfileNoise } from '../profile/profile';
import { formatList } from '../units/format';
import { QUANTITIES, type Quantity } from '../units/quantities';
import type { ExportOptions } from './exporter';
import { analysisWarnings, BOUND_REMARK, describeInflation, describeOrigins } from './provenance';
import { hashComment } from './source-text';
import { yamlExponent } from './yaml-text';

const SENSORS = {
  accelerometer: { quantity: 'acceleration', example: 'g' },
  gyroscope: { quantity: 'angularRate', example: 'deg/s' },
} as const;
type ImuSensor = keyof typeof SENSORS;
type ImuTerm = 'white' | 'randomWalk';

/** What a format calls each figure. */
export type ImuKeys = Record<ImuSensor, Record<ImuTerm, string>>;

/** Beside channels with an axis, one without is another sensor, such as a wheel's encoder. */
export function axesOf({ noise }: Profile, quantity: Quantity): ProfileNoise[] {
  const alike = noise.filter((channel) => channel.quantity === quantity);
  return alike.some(({ axis }) => axis) ? alike.filter(({ axis }) => axis) : alike;
}

/** The profile's channels of one sensor, which must be there and in SI. */
export function sensorChannels(profile: Profile, sensor: ImuSensor): ProfileNoise[] {
  const { quantity, example } = SENSORS[sensor];
  const channels = axesOf(profile, quantity);
  const mend = `Give the channels their unit (--unit COLUMN=${example}), then analyse them and save to the profile again.`;
  if (channels.length === 0)
    throw new InputError(
      `The profile "${profile.name}" has no ${sensor} noise, which this format needs. C, Python, MATLAB and the report take any profile. If it was analysed, its unit was not known. ${mend}`,
    );
  const unknown = channels.filter(({ unit }) => unit !== QUANTITIES[quantity].si);
  if (unknown.length === 0) return channels;
  const names = formatList(unknown.map(({ name }) => name));
  throw new InputError(`The unit of ${names} is not known, and this format needs SI. ${mend}`);
}

/** One number for all axes: the largest, where an unresolved term counts at its upper bound. */
function worstAxis(
  channels: readonly ProfileNoise[],
  term: ImuTerm,
): { value: number; unit: string; channel: string; bound: boolean } {
  const figures = channels.map(({ name, [term]: coefficient }) => {
    if (!coefficient) {
      throw new InputError(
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
): { heading: string[]; figures: string[]; rateHz: number; warnings: string[] } {
  const sensors = (['accelerometer', 'gyroscope'] as const).map((sensor) => ({
    sensor,
    channels: sensorChannels(profile, sensor),
  }));
  const all = sensors.flatMap(({ channels }) => channels);
  const warnings: string[] = [];
  const figures = sensors.flatMap(({ sensor, channels }) =>
    (['white', 'randomWalk'] as const).flatMap((term) => {
      const key = keys[sensor][term];
      const { value, unit, channel, bound } = worstAxis(channels, term);
      if (bound)
        warnings.push(`${key} is an upper bound: the record did not resolve it on ${channel}.`);
      const remark = `${unit}; worst axis: ${channel}${bound ? BOUND_REMARK : ''}`;
      return [hashComment(remark), `${key}: ${yamlExponent(inflate * value)}`];
    }),
  );
  for (const { sensor, channels } of sensors) {
    const names = formatList(channels.map(({ name }) => name));
    if (channels.length > 3)
      warnings.push(`${names} were all taken as axes of one ${sensor}. Remove any that are not.`);
  }
  const rateHz = updateRateHz ?? all[all.length - 1].rateHz;
  if (!updateRateHz && all.some((channel) => Math.abs(channel.rateHz / rateHz - 1) > 0.01))
    warnings.push(
      "The channels were sampled at different rates; the rate is the gyroscope's (--update-rate HZ).",
    );
  const heading = [
    `IMU noise for ${software}, from the Sensorbench profile "${profile.name}".`,
    'Continuous-time densities in SI: N (white noise) and K (bias random walk) of IEEE 952.',
    'Each figure is that of the worst axis.',
    describeInflation(inflate),
    ...describeOrigins(all).map((origin) => `Origin: ${origin}.`),
  ];
  return {
    heading: heading.map(hashComment),
    figures,
    rateHz,
    warnings: [...warnings, ...analysisWarnings(all)],
  };
}
