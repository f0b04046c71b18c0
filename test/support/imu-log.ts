import { trueNoise } from './true-noise';

export const GRAVITY = 9.80665;
export const DEGREE = Math.PI / 180;

/** In SI. The random walks are large enough to show within half an hour. */
export const FED = {
  gyro: { white: 1.5e-4, randomWalk: 5e-5 },
  accel: { white: 2e-3, randomWalk: 6e-4 },
};

/** The lines of a still IMU that prints milliseconds, g and deg/s, with the noise of FED on x. */
export function imuLines(rows, rateHz = 100, seed = 1) {
  const column = ({ white, randomWalk }, axis, offset) => {
    const share = 1 - 0.25 * axis;
    const model = { white: share * white, randomWalk: share * randomWalk };
    return trueNoise(model, rows, 1 / rateHz, 10 * seed + axis + offset);
  };
  const accel = [0, 1, 2].map((axis) => column(FED.accel, axis, 0));
  const gyro = [0, 1, 2].map((axis) => column(FED.gyro, axis, 3));
  return Array.from({ length: rows }, (_, row) =>
    [
      (1000 * row) / rateHz,
      ...accel.map((values, axis) => (values[row] / GRAVITY + (axis === 2 ? 1 : 0)).toFixed(5)),
      ...gyro.map((values) => (values[row] / DEGREE).toFixed(4)),
    ].join(','),
  );
}

export const IMU_HEADER = 'time (ms),ax (g),ay (g),az (g),gx (deg/s),gy (deg/s),gz (deg/s)';

export const imuLog = (...args) => `${[IMU_HEADER, ...imuLines(...args)].join('\n')}\n`;
