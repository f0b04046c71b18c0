import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { QUANTITIES, type Quantity } from '#shared/base/units/quantities';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import { ofAnalysis, problemsOf } from '../origin';
import type { Profile, ProfileNoise } from '../profile';

const SENSORS = { accelerometer: 'acceleration', gyroscope: 'angularRate' } as const;

export type ImuSensor = keyof typeof SENSORS;

/** Beside channels with an axis, one without is another sensor, such as a wheel's encoder. */
export function axesOf({ noise }: Profile, quantity: Quantity): ProfileNoise[] {
  const alike = noise.filter((channel) => channel.quantity === quantity);
  return alike.some(({ axis }) => axis) ? alike.filter(({ axis }) => axis) : alike;
}

/** The complaint about channels that were analysed with no unit that is known. */
export function unknownUnit(message: string, channels: readonly ProfileNoise[]): InputError {
  const proposals = problemsOf(channels).filter(({ kind }) => kind === 'unitProposed');
  const proposed = proposals.flatMap(({ remedies }) => remedies);
  const counts = proposed.some(({ set }) => set !== 'unit');
  const others = channels.filter(
    ({ name }) => !counts && !proposed.some(({ of }) => of?.includes(name)),
  );
  const { remedies, data } = ofAnalysis(channels[0].origin, [...proposed, ...unitRemedies(others)]);
  return new InputError(
    'unit',
    [message, ...proposals.map((each) => each.message)].join(' '),
    remedies,
    data,
  );
}

/** The profile's channels of one sensor, which must be there and in SI. */
export function sensorChannels(profile: Profile, sensor: ImuSensor): ProfileNoise[] {
  const quantity = SENSORS[sensor];
  const channels = axesOf(profile, quantity);

  if (
    channels.length === 0 &&
    problemsOf(profile.noise).some(({ kind }) => kind === 'unitProposed') &&
    !profile.noise.some((each) => each.axis)
  ) {
    const message = `The profile "${profile.name}" does not say which channels are the ${sensor}'s, and this format needs to know.`;
    throw unknownUnit(message, profile.noise);
  }
  if (channels.length === 0)
    throw new InputError(
      'notInProfile',
      `The profile "${profile.name}" has no ${sensor} noise, which this format needs. C, Python, MATLAB and the report take any profile. If it was analysed, its unit was not known.`,
      [{ set: 'unit', choices: [...QUANTITIES[quantity].offered], earlier: true }],
    );
  const unknown = channels.filter(({ unit }) => unit !== QUANTITIES[quantity].si);
  if (unknown.length === 0) return channels;
  const names = formatList(unknown.map(({ name }) => name));
  // The other sensor's too, so that one more analysis is enough.
  const others = profile.noise.filter(
    (each) => !each.unit && each.quantity && each.quantity !== quantity,
  );
  throw unknownUnit(`The unit of ${names} is not known, and this format needs SI.`, [
    ...unknown,
    ...others,
  ]);
}
