import type { ImuSensor } from './sensor-channels';

export type ImuTerm = 'white' | 'randomWalk';

/** What a format calls each figure. */
export type ImuKeys = Record<ImuSensor, Record<ImuTerm, string>>;

export const KALIBR_KEYS: ImuKeys = {
  accelerometer: { white: 'accelerometer_noise_density', randomWalk: 'accelerometer_random_walk' },
  gyroscope: { white: 'gyroscope_noise_density', randomWalk: 'gyroscope_random_walk' },
};
