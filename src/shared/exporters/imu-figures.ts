import { InputError } from '../errors/input-error';
import { maxBy } from '../numerics/statistics';
import type { Profile, ProfileNoise } from '../profile/profile';
import { formatList } from '../units/format';
import { QUANTITIES } from '../units/quantities';

const SENSORS = {
  accelerometer: { quantity: 'acceleration', example: 'g' },
  gyroscope: { quantity: 'angularRate', example: 'deg/s' },
} as const;
export type ImuSensor = keyof typeof SENSORS;

/** The profile's channels of one sensor, which must be there and in SI. */
export function sensorChannels(profile: Profile, sensor: ImuSensor): ProfileNoise[] {
  const { quantity, example } = SENSORS[sensor];
  const channels = profile.noise.filter((channel) => channel.quantity === quantity);
  const mend = (name: string): string =>
    `Give the channels their unit (--unit ${name}=${example}), then analyse them and save to the profile again.`;
  if (channels.length === 0) {
    throw new InputError(
      `The profile "${profile.name}" has no ${sensor} noise, which this format needs. ${mend('COLUMN')}`,
    );
  }
  const unknown = channels.filter(({ unit }) => unit !== QUANTITIES[quantity].si);
  if (unknown.length > 0) {
    const names = formatList(unknown.map(({ name }) => name));
    throw new InputError(
      `The unit of ${names} is not known, and this format needs SI. ${mend('COLUMN')}`,
    );
  }
  return channels;
}

export interface Figure {
  value: number;
  unit: string;
  channel: string;
  /** The value is the upper bound of a term that was not resolved. */
  bound: boolean;
}

/** One number for all axes: the largest, where an unresolved term counts at its upper bound. */
export function worstAxis(channels: readonly ProfileNoise[], term: 'white' | 'randomWalk'): Figure {
  const figures = channels.map(({ name, [term]: coefficient }) => ({
    value: coefficient.resolved ? coefficient.value : coefficient.upper,
    unit: coefficient.unit,
    channel: name,
    bound: !coefficient.resolved,
  }));
  return maxBy(figures, ({ value }) => value) ?? figures[0];
}

/** Where the channels' figures came from, one line for each source. */
export function describeOrigins(channels: readonly Pick<ProfileNoise, 'origin'>[]): string[] {
  const lines = channels.map(({ origin: { method, date, runs } }) => {
    const names = runs.map(({ name, simulated }) => `"${name}"${simulated ? ' (simulated)' : ''}`);
    return [
      method,
      ...(names.length > 0 ? [`from ${formatList(names)}`] : []),
      ...(date ? [date.slice(0, 10)] : []),
    ].join(', ');
  });
  return [...new Set(lines)];
}
