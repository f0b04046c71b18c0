import { formatShort } from '../units/format';
import type { Exporter } from './exporter';
import { describeOrigins, sensorChannels, worstAxis } from './imu-figures';
import { yamlComment, yamlDecimal, yamlExponent, yamlString } from './yaml-text';

const KEYS = { white: 'noise_density', randomWalk: 'random_walk' } as const;

export const kalibr: Exporter = {
  label: 'Kalibr IMU (YAML)',
  extension: 'yaml',
  options: ['inflate', 'rostopic', 'updateRateHz'],
  write(profile, { inflate = 1, rostopic = '/imu0', updateRateHz }) {
    const sensors = (['accelerometer', 'gyroscope'] as const).map((sensor) => ({
      sensor,
      channels: sensorChannels(profile, sensor),
    }));
    const all = sensors.flatMap(({ channels }) => channels);
    const warnings: string[] = [];
    const figures = sensors.flatMap(({ sensor, channels }) =>
      (['white', 'randomWalk'] as const).flatMap((term) => {
        const key = `${sensor}_${KEYS[term]}`;
        const { value, unit, channel, bound } = worstAxis(channels, term);
        if (bound)
          warnings.push(`${key} is an upper bound: the record did not resolve it on ${channel}.`);
        const remark = `${unit}; worst axis: ${channel}${bound ? '; not resolved, so this is its upper bound' : ''}`;
        return [yamlComment(remark), `${key}: ${yamlExponent(inflate * value)}`];
      }),
    );
    const rateHz = updateRateHz ?? all[all.length - 1].rateHz;
    if (!updateRateHz && all.some((channel) => Math.abs(channel.rateHz / rateHz - 1) > 0.01)) {
      warnings.push(
        `The channels were sampled at different rates; update_rate is the gyroscope's (--update-rate HZ).`,
      );
    }
    for (const warning of new Set(all.flatMap(({ origin }) => origin.warnings))) {
      warnings.push(`From the analysis: ${warning}`);
    }
    const heading = [
      `IMU noise for Kalibr, from the Sensorbench profile "${profile.name}".`,
      'Continuous-time densities in SI: N (white noise) and K (bias random walk) of IEEE 952.',
      'Each figure is that of the worst axis.',
      inflate === 1
        ? 'No inflation factor is applied.'
        : `Every figure is inflated ${formatShort(inflate)} times.`,
      ...describeOrigins(all).map((origin) => `Origin: ${origin}.`),
    ];
    const lines = [
      ...heading.map(yamlComment),
      '',
      ...figures,
      '',
      `rostopic: ${yamlString(rostopic)}`,
      yamlComment('Hz'),
      `update_rate: ${yamlDecimal(rateHz)}`,
    ];
    return { text: `${lines.join('\n')}\n`, warnings };
  },
};
