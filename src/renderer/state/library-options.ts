import { library } from './library.svelte';

export const recordingOptions = (): [string, string][] =>
  library.recordings.filter(({ problem }) => !problem).map(({ id, name }) => [id, name]);

export const profileOptions = (onlyCalibrated = false): [string, string][] =>
  library.profiles.flatMap(({ id, profile }): [string, string][] =>
    profile && (!onlyCalibrated || profile.calibrations?.length) ? [[id, profile.name]] : [],
  );
