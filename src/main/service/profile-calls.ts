import { rmSync } from 'node:fs';
import { PROFILE_FORMAT, type Profile } from '#shared/profile/profile';
import { withNoise, withResults } from '#shared/profile/store-results';
import { readStored } from '../files/stored-json';
import { writeJson } from '../files/write-whole';
import type { Context, Handlers } from './context';

export function profileCalls({ library, emit }: Context): Handlers<'profiles.'> {
  function save(id: string, profile: Profile): void {
    writeJson(library.file('profiles', id), profile);
    emit({ type: 'library' });
  }

  function change(id: string, edit: (profile: Profile) => Profile): void {
    save(id, edit(readStored(library.file('profiles', id), PROFILE_FORMAT)));
  }

  return {
    'profiles.list': () => library.profiles(),
    'profiles.addNoise': ({ id, noise }) => change(id, (profile) => withNoise(profile, noise)),
    'profiles.addResults': ({ id, results }) =>
      change(id, (profile) => withResults(profile, results)),
    'profiles.removeResult': ({ id, part, index }) =>
      change(id, (profile) => ({
        ...profile,
        [part]: part === 'drive' ? undefined : profile[part]?.toSpliced(index, 1),
      })),
    'profiles.update': ({ id, ...fields }) => change(id, (profile) => ({ ...profile, ...fields })),

    'profiles.create'({ profile }) {
      const id = library.newId('profiles', profile.name);
      save(id, profile);
      return { id };
    },

    'profiles.removeNoise': ({ id, name, quantity }) =>
      change(id, (profile) => ({
        ...profile,
        noise: profile.noise.filter((entry) => entry.name !== name || entry.quantity !== quantity),
      })),

    'profiles.delete'({ id }) {
      rmSync(library.file('profiles', id), { force: true });
      emit({ type: 'library' });
    },
  };
}
