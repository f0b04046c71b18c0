import type { Exporter } from './exporter';
import { imuYaml, type ImuKeys } from './imu-yaml';
import { yamlDecimal, yamlString } from './yaml-text';

export const KALIBR_KEYS: ImuKeys = {
  accelerometer: { white: 'accelerometer_noise_density', randomWalk: 'accelerometer_random_walk' },
  gyroscope: { white: 'gyroscope_noise_density', randomWalk: 'gyroscope_random_walk' },
};

export function topicAndRate(rateHz: number, rostopic = '/imu0'): string[] {
  return [`rostopic: ${yamlString(rostopic)}`, '# Hz', `update_rate: ${yamlDecimal(rateHz)}`];
}

export const kalibr: Exporter = {
  label: 'Kalibr IMU (YAML)',
  extension: 'yaml',
  options: ['inflate', 'rostopic', 'updateRateHz'],
  write(profile, options) {
    const { heading, figures, rateHz, warnings } = imuYaml(profile, options, 'Kalibr', KALIBR_KEYS);
    const lines = [...heading, '', ...figures, '', ...topicAndRate(rateHz, options.rostopic), ''];
    return { text: lines.join('\n'), warnings };
  },
};
