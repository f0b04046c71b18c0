import { library } from '../state/library.svelte';

export const recordingOptions = (): [string, string][] =>
  library.recordings.filter(({ problem }) => !problem).map(({ id, name }) => [id, name]);

export const profileOptions = (): [string, string][] =>
  library.profiles.flatMap(({ id, profile }): [string, string][] =>
    profile ? [[id, profile.name]] : [],
  );
