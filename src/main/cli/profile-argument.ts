import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '#shared/errors/input-error';
import { BUILT_IN_PROFILES } from '#shared/profile/built-in';
import { newProfile, PROFILE_FORMAT, type Profile } from '#shared/profile/profile';
import { formatList } from '#shared/units/format';
import { readStored } from '../files/stored-json';
import { defaultLibraryFolder } from '../library/library';

/** A file, a built-in profile, or one in the app's library. */
export function findProfile(name: string): Profile {
  if (statSync(name, { throwIfNoEntry: false })?.isFile()) return readStored(name, PROFILE_FORMAT);
  const builtIn = BUILT_IN_PROFILES.get(name);
  if (builtIn) return builtIn;
  const inLibrary = join(defaultLibraryFolder(), 'profiles', `${name}.json`);
  if (existsSync(inLibrary)) return readStored(inLibrary, PROFILE_FORMAT);
  throw new InputError(
    `There is no profile ${name}. Give a profile's file, or a built-in one: ${formatList([...BUILT_IN_PROFILES.keys()])}.`,
  );
}

/** The profile in a file, or a new one if there is no file yet. */
export function profileToUpdate(path: string): Profile {
  return existsSync(path) ? readStored(path, PROFILE_FORMAT) : newProfile(basename(path, '.json'));
}
