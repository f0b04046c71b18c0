import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { QUANTITIES, type Quantity } from '#shared/base/units/quantities';
import type { Profile, ProfileNoise } from '../profile';

const SENSORS = {
  accelerometer: { quantity: 'acceleration', example: 'g' },
  gyroscope: { quantity: 'angularRate', example: 'deg/s' },
} as const;

export type ImuSensor = keyof typeof SENSORS;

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
