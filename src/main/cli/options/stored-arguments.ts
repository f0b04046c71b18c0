import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { newProfile, PROFILE_FORMAT, type Profile } from '#shared/profile/profile';
import { readStored } from '../../files/stored-json';
import { defaultLibraryFolder } from '../../library/library';
import { Lookup } from '../../library/lookup';

/** Finds a file, else a thing in the app's library, else a built-in one. */
export const lookup = new Lookup(defaultLibraryFolder(), true);

/** The profile in a file, or a new one if there is no file yet. */
export function profileToUpdate(path: string): Profile {
  return existsSync(path) ? readStored(path, PROFILE_FORMAT) : newProfile(basename(path, '.json'));
}
