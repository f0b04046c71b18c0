import { noiseSource } from '#shared/analysis/noise/noise-source';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { RADIANS_PER_DEGREE, STANDARD_GRAVITY } from '#shared/base/units/quantities';
import { MPU_9265 } from '#shared/profile/built-in';
import { byTerm, MAIN_TERMS } from '#shared/profile/noise/terms';
import type { SimulatedDevice } from './device';

const RATE_HZ = 100;

/** How the board prints each sensor, and its level at rest: a bias, and gravity on z. */
const OUTPUT = {
  gyroscope: {
    unit: 'deg/s',
    factor: 1 / RADIANS_PER_DEGREE,
    decimals: 4,
    rest: [0.42, -0.27, 0.11],
  },
  accelerometer: {
    unit: 'g',
    factor: 1 / STANDARD_GRAVITY,
    decimals: 5,
    rest: [0.012, -0.02, 1.004],
  },
};

/** The text that a still MPU-9265 sends: a header, then one line for each call. */
export function simulatedImu(seed: number): SimulatedDevice {
  const gaussian = gaussianSource(seed);
  const channels = MPU_9265.noise.map((channel, index) => {
    const { unit, factor, decimals, rest } =
      OUTPUT[channel.quantity === 'angularRate' ? 'gyroscope' : 'accelerometer'];
    const noise = noiseSource(
      byTerm(MAIN_TERMS, (term) => channel[term]?.value ?? 0),
      1 / RATE_HZ,
      gaussian,
    );
    return {
      header: `${channel.name} (${unit})`,
      next: () => (rest[index % 3] + factor * noise()).toFixed(decimals),
    };
  });
  let sample = 0;
  return {
    header: `t (ms),${channels.map(({ header }) => header).join(',')}\r\n`,
    rateHz: RATE_HZ,
    next: () =>
      `${(sample++ * 1000) / RATE_HZ},${channels.map(({ next }) => next()).join(',')}\r\n`,
  };
}
