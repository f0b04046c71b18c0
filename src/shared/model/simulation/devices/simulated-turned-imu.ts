import { inverse, Matrix } from 'ml-matrix';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import {
  conjugate,
  product,
  relativeRotation,
  rotate,
  type Quaternion,
  type Vector,
} from '#shared/base/numerics/quaternion';
import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import type { SimulatedDevice } from './device';

/** What a calibration should find, in g, deg/s and µT: true = matrix·(raw − bias). */
export const SIMULATED_ERRORS = {
  accel: {
    bias: [0.03, -0.02, 0.05],
    matrix: [
      [1.02, 0.01, -0.015],
      [0, 0.985, 0.008],
      [0, 0, 1.01],
    ],
    noise: 0.002,
  },
  gyro: {
    bias: [1.2, -0.8, 0.4],
    matrix: [
      [0.97, 0.012, 0],
      [-0.01, 1.03, 0.006],
      [0.004, 0, 1.015],
    ],
    noise: 0.06,
  },
  mag: {
    bias: [14, -22, 9],
    matrix: [
      [1.08, 0.04, -0.02],
      [0.04, 0.95, 0.03],
      [-0.02, 0.03, 0.978],
    ],
    noise: 0.4,
  },
};
/** deg/s for each °C. */
export const SIMULATED_DRIFT = [0.021, -0.013, 0.006];

const RATE_HZ = 100;
const [FIRST_REST_S, REST_S, TURN_S] = [5, 2.5, 1.5];
const FIELD: Vector = [0, 20, -43];

const about = (axis: number[], angle: number): Quaternion => {
  const size = Math.hypot(...axis) || 1;
  return [
    Math.cos(angle / 2),
    ...axis.map((part) => (part / size) * Math.sin(angle / 2)),
  ] as Quaternion;
};

/** Each pose is a random one, reached by a smooth turn about one axis. */
export function turnedImu(seed: number): SimulatedDevice {
  const gaussian = gaussianSource(seed);
  const sensors = Object.values(SIMULATED_ERRORS).map((errors) => ({
    ...errors,
    spoil: inverse(new Matrix(errors.matrix)),
  }));
  let [sample, moves] = [0, 0];
  let pose: Quaternion = [1, 0, 0, 0];
  let turn: Vector = [0, 0, 0];
  return {
    header:
      't (ms),ax (g),ay (g),az (g),gx (deg/s),gy (deg/s),gz (deg/s),mx (uT),my (uT),mz (uT)\r\n',
    rateHz: RATE_HZ,
    next() {
      const t = sample / RATE_HZ - FIRST_REST_S;
      if (t >= moves * (REST_S + TURN_S)) {
        pose = product(pose, about(turn, Math.hypot(...turn)));
        turn = relativeRotation(pose, [gaussian(), gaussian(), gaussian(), gaussian()]);
        moves++;
      }
      const done = Math.min(1, Math.max(0, t - (moves - 1) * (REST_S + TURN_S)) / TURN_S);
      const toSensor = conjugate(
        product(
          pose,
          about(turn, Math.hypot(...turn) * (done - Math.sin(2 * Math.PI * done) / (2 * Math.PI))),
        ),
      );
      const rate = turn.map(
        (part) => (part * (1 - Math.cos(2 * Math.PI * done))) / TURN_S / RADIANS_PER_DEGREE,
      );
      const cells = [rotate(toSensor, [0, 0, 1]), rate, rotate(toSensor, FIELD)].flatMap(
        (truth, i) => {
          const { spoil, bias, noise } = sensors[i];
          return spoil
            .mmul(Matrix.columnVector(truth))
            .getColumn(0)
            .map((value, axis) => (value + bias[axis] + noise * gaussian()).toFixed(4));
        },
      );
      return `${(sample++ * 1000) / RATE_HZ},${cells.join()}\r\n`;
    },
  };
}

export function warmingImu(seed: number): SimulatedDevice {
  const gaussian = gaussianSource(seed);
  const { bias, noise } = SIMULATED_ERRORS.gyro;
  let sample = 0;
  return {
    header: 't (ms),gx (deg/s),gy (deg/s),gz (deg/s),temp (degC)\r\n',
    rateHz: 10,
    next() {
      const warming = 16 * (1 - Math.exp(-sample / 4000));
      const rates = SIMULATED_DRIFT.map((slope, axis) =>
        (bias[axis] + slope * warming + noise * gaussian()).toFixed(4),
      );
      return `${sample++ * 100},${rates.join()},${(22 + warming + 0.03 * gaussian()).toFixed(2)}\r\n`;
    },
  };
}
