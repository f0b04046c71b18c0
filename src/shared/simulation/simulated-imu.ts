import { gaussianSource } from '../numerics/gaussian';
import { byTerm, MAIN_TERMS } from '../noise/terms';
import { MPU_9265 } from '../profile/built-in';
import { RADIANS_PER_DEGREE, STANDARD_GRAVITY } from '../units/quantities';
import { noiseSource } from './noise-source';

export const SIMULATED_IMU = { name: 'Simulated MPU-9265', rateHz: 100 } as const;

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
export function simulatedImu(seed: number): { header: string; nextLine: () => string } {
  const { rateHz } = SIMULATED_IMU;
  const gaussian = gaussianSource(seed);
  const channels = MPU_9265.noise.map((channel, index) => {
    const { unit, factor, decimals, rest } =
      OUTPUT[channel.quantity === 'angularRate' ? 'gyroscope' : 'accelerometer'];
    const noise = noiseSource(
      byTerm(MAIN_TERMS, (term) => channel[term].value ?? 0),
      1 / rateHz,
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
    nextLine: () =>
      `${(sample++ * 1000) / rateHz},${channels.map(({ next }) => next()).join(',')}\r\n`,
  };
}
