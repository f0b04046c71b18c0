import { correctionKey, type Correction } from '#shared/data/meaning/correction';
import type { Profile, ProfileNoise } from './profile';
import type { ProfileResults } from './results';

/** The profile with these results in place of older ones for the same channels. */
export function withResults(
  profile: Profile,
  { calibrations, responses, drive, filters }: ProfileResults,
): Profile {
  const merged = <T>(
    old: T[] | undefined,
    added: T[] | undefined,
    key: (entry: T) => string,
  ): T[] | undefined =>
    added
      ? [...(old ?? []).filter((entry) => !added.map(key).includes(key(entry))), ...added]
      : old;
  // Two flex calibrations with one output would leave a model to guess between them.
  const calibrationKey = ({ correction }: { correction: Correction }): string =>
    correction.kind === 'flex' ? correction.output : correctionKey(correction);
  return {
    ...profile,
    calibrations: merged(profile.calibrations, calibrations, calibrationKey),
    responses: merged(profile.responses, responses, ({ channel }) => channel),
    drive: drive ?? profile.drive,
    filters: merged(profile.filters, filters, ({ model }) => model),
  };
}

export function correctionsOf(profile: Profile | undefined): Correction[] {
  return profile?.calibrations?.map(({ correction }) => correction) ?? [];
}

/** The profile with these entries in place of older ones for the same channels. */
export function withNoise(profile: Profile, entries: readonly ProfileNoise[]): Profile {
  // A phone calls both its gyro's and its accelerometer's first axis "X".
  const replaces = (entry: ProfileNoise, old: ProfileNoise): boolean =>
    entry.name === old.name && (entry.quantity === old.quantity || old.quantity === null);
  const kept = profile.noise.filter((old) => !entries.some((entry) => replaces(entry, old)));
  return { ...profile, noise: [...kept, ...entries] };
}
