import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { moments } from '#shared/base/numerics/statistics';
import { applyCorrections } from '#shared/data/reading/apply-corrections';
import {
  SIMULATED_DRIFT,
  SIMULATED_ERRORS,
} from '#shared/model/simulation/devices/simulated-turned-imu';
import { newProfile } from '#shared/profile/profile';
import { correctionsOf, withResults } from '#shared/profile/store-results';
import { analysed, deviceData } from '../../../support/analyses';
import { largestDifference } from '../../../support/models';
import { refusalOf, said } from '../../../support/problems';
import { columnsOf, datasetOf, range } from '../../../support/tables';

const DEGREE = Math.PI / 180;
const applied = (dataset, { stored }) => applyCorrections(dataset, correctionsOf(stored));

describe('a curve', () => {
  const fit = (x, y, options) =>
    analysed(datasetOf({ x, y }), 'curve', { x: 'x', y: 'y', ...options });

  test('recovers any cubic, far from the origin too', () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 4 }),
        fc.integer({ min: -30, max: 30 }),
        (truth, start) => {
          const x = range(12, (i) => start + i);
          const y = x.map((at) =>
            truth.reduce((sum, coefficient, power) => sum + coefficient * at ** power, 0),
          );
          expect(largestDifference(fit(x, y, { degree: 3 }).coefficients, truth)).toBeLessThan(
            1e-6,
          );
        },
      ),
    );
  });

  test("has a line's textbook standard errors", () => {
    const { standardErrors, residualStd } = fit([1, 2, 3, 4], [1, 3, 2, 5]);
    expect([residualStd, ...standardErrors]).toEqual(
      [1.35, 1.35 * (1 / 4 + 6.25 / 5), 1.35 / 5].map((variance) =>
        expect.closeTo(Math.sqrt(variance), 12),
      ),
    );
  });

  test.each([{ degree: 2 }, { piecewise: true }])(
    'turns readings back into the reference with %j',
    (options) => {
      const x = range(30, (i) => 1 + i / 3);
      const result = fit(
        x,
        x.map((at) => 100 - at * at),
        options,
      );
      const corrected = applied(datasetOf({ y: [75, 36, 200] }), result);
      expect(columnsOf(corrected).x.slice(0, 2)).toEqual([
        expect.closeTo(5, 3),
        expect.closeTo(8, 3),
      ]);
      expect(said(corrected.problems).join()).toContain('33 % of the rows lie outside');
    },
  );

  test('pools levels that turn back, and has no inverse if a polynomial does', () => {
    expect(fit([1, 2, 3, 4], [1, 3, 2, 5], { piecewise: true }).knots).toEqual([
      [1, 1],
      [2.5, 2.5],
      [4, 5],
    ]);
    expect(fit([-2, -1, 0, 1, 2], [4, 1, 0, 1, 4], { degree: 2 })).toMatchObject({
      inverse: null,
      stored: {},
    });
  });

  test('refuses two points', () => {
    expect(() => fit([0, 1], [3, 4])).toThrow(/2 points.*Measure at 3 different levels or more/);
  });
});

describe('a flex sensor', () => {
  const ANGLES = range(13, (i) => 10 * i);
  /** kΩ: flat up to 30°, and then a line. */
  const strip = (gain, offset) => ANGLES.map((angle) => offset + gain * Math.max(30, angle));
  const table = (columns, angles = ANGLES) => datasetOf({ 'angle (deg)': angles, ...columns });
  const OPTIONS = { angle: 'angle', resistance: 'r', leastRSquared: 0.9999 };

  test.each(['flex', 'fixed'])(
    'is found through a divider that is read across the %s',
    (across) => {
      const volts = strip(0.06, 9).map((R) => (5 * (across === 'flex' ? R : 10)) / (R + 10));
      const dataset = table({ 'v (mV)': volts.map((v) => 1000 * v) });
      const result = analysed(dataset, 'flex', {
        ...OPTIONS,
        resistance: undefined,
        voltage: 'v',
        supply: 5,
        fixed: 1e4,
        across,
        mount: 50 * DEGREE,
        reverse: true,
      });
      expect([
        result.gain * DEGREE,
        result.offset,
        result.linearFrom / DEGREE,
        result.linearTo / DEGREE,
      ]).toEqual([60, 9000, 30, 120].map((value) => expect.closeTo(value, 6)));
      expect(columnsOf(applied(dataset, result)).flex[9] / DEGREE).toBeCloseTo(-40, 6);
    },
  );

  test("takes the runs' mean gain, each run's offset, and a re-zero", () => {
    const result = analysed(
      [strip(0.059, 9), strip(0.061, 10)].map((r) => table({ 'r (kohm)': r })),
      'flex',
      OPTIONS,
    );
    expect([result.gain * DEGREE, ...result.runs.map(({ offset }) => offset)]).toEqual(
      [60, 9000 - 75, 10_000 + 75].map((value) => expect.closeTo(value, 6)),
    );
    const profile = withResults(newProfile('rig'), result.stored);
    const today = datasetOf({ 'r (kohm)': [14, 14] });
    expect(
      columnsOf(applied(today, analysed(today, 'rezero', { at: 40 * DEGREE }, { profile })))
        .flex[0] / DEGREE,
    ).toBeCloseTo(40, 9);
  });

  test('gives its hysteresis and both variances', () => {
    const angles = [...ANGLES, ...ANGLES.toReversed()];
    const r = angles.map((angle, i) => 9 + 0.06 * (angle + (i < 13 ? -1 : 1)));
    const gaussian = gaussianSource(1);
    const still = datasetOf({ 'r (kohm)': range(20_000, () => 12 + 0.06 * 0.5 * gaussian()) });
    const [whole, trimmed] = [false, true].map((trim) =>
      analysed(
        table({ 'r (kohm)': r }, angles),
        'flex',
        { angle: 'angle', resistance: 'r', trim },
        { still },
      ),
    );
    expect([
      whole.hysteresis / DEGREE,
      whole.angleVariance / DEGREE ** 2,
      whole.measurementVariance / DEGREE ** 2,
    ]).toEqual([expect.closeTo(2, 0.6), expect.closeTo(1, 9), expect.closeTo(1.25, 2)]);
    expect(trimmed.noiseVariance / trimmed.untrimmedNoiseVariance).toBeCloseTo(0.623, 1.7);
  });

  test('flags the bad one of several', () => {
    const sensors = table({
      'r1 (kohm)': strip(0.06, 9),
      'r2 (kohm)': strip(0.01, 9),
      'r3 (kohm)': strip(0.07, 11),
    });
    expect(
      analysed(sensors, 'flex', { ...OPTIONS, resistance: 'r*' }).sensors.map(
        ({ suspect }) => suspect,
      ),
    ).toEqual([false, true, false]);
  });

  test('refuses two points, and a voltage at the supply', async () => {
    expect(() => analysed(table({ r: [9, 12] }, [0, 90]), 'flex', OPTIONS)).toThrow(
      /2 angles.*Measure at five or more/,
    );
    const divider = { angle: 'angle', voltage: 'v', supply: 5, fixed: 1e4, across: 'flex' };
    const atSupply = table({ v: [2, 3, 4, 5] }, [0, 30, 60, 90]);
    expect(await refusalOf(() => analysed(atSupply, 'flex', divider))).toMatchObject({
      message: expect.stringMatching(/Row 4.*at or above the supply of 5/),
      remedies: [{ set: 'supply' }],
    });
  });
});

describe('a hand-turned IMU', () => {
  const turned = deviceData('turned-imu');
  /** Three seconds in each of these directions, in raw counts. */
  function poses(directions) {
    const gaussian = gaussianSource(2);
    const rows = directions.flatMap((direction) =>
      range(300, () =>
        direction.map((part) => 500 + (2000 * part) / Math.hypot(...direction) + 4 * gaussian()),
      ),
    );
    return datasetOf(
      Object.fromEntries(
        ['ax', 'ay', 'az'].map((name, axis) => [name, rows.map((row) => row[axis])]),
      ),
      100,
    );
  }

  test.each([
    ['accel', 9.80665, {}],
    ['gyro', DEGREE, {}],
    ['mag', 1e-6, { field: Math.hypot(20e-6, 43e-6) }],
  ])('gives the errors of its %s, within the errors that it states', (method, factor, options) => {
    const { bias, matrix, biasErrors, matrixErrors, problems } = analysed(turned, method, options);
    const truth = SIMULATED_ERRORS[method];
    const misses = [
      ...bias.map((value, i) => (value - factor * truth.bias[i]) / biasErrors[i]),
      ...matrix
        .flat()
        .map((value, i) => (value - truth.matrix.flat()[i]) / matrixErrors.flat()[i] || 0),
    ];
    expect([Math.max(...misses.map(Math.abs)) < 4.5, said(problems)]).toEqual([true, []]);
    expect(largestDifference(matrix.flat(), truth.matrix.flat())).toBeLessThan(2e-3);
  });

  test('reads 1 g in every pose once it is calibrated', () => {
    const { ax, ay, az } = columnsOf(applied(turned, analysed(turned, 'accel')));
    expect(moments(ax.map((x, row) => Math.hypot(x, ay[row], az[row])))).toMatchObject({
      mean: expect.closeTo(9.80665, 2),
      std: expect.closeTo(0.02, 2),
    });
  });

  test('gives a bias alone from rest, and says so', () => {
    const { bias, problems } = analysed(deviceData('imu', 1, 60), 'gyro');
    expect([bias[0] / DEGREE, said(problems).join()]).toEqual([
      expect.closeTo(0.42, 1.7),
      expect.stringContaining('Only the bias was found'),
    ]);
  });

  test('refuses poses in one plane, a missing face, and a sensor that was never turned', () => {
    expect(() =>
      analysed(poses(range(12, (i) => [Math.cos(i / 2), Math.sin(i / 2), 0])), 'accel'),
    ).toThrow(/one plane.*z axis up, down and tilted/);
    expect(() =>
      analysed(
        poses([
          [1, 0, 0],
          [-1, 0, 0],
          [0, 1, 0],
          [0, -1, 0],
          [0, 0, 1],
        ]),
        'accel',
      ),
    ).toThrow(/z axis was not held both up and down/);
    expect(() => analysed(deviceData('turned-imu', 1, 4), 'accel')).toThrow(
      /1 still pose.*six faces/,
    );
    expect(() => analysed(deviceData('turned-imu', 1, 4), 'mag')).toThrow(/Tumble the sensor/);
  });
});

test("a gyroscope's drift with temperature is found, and taken off", () => {
  const warming = deviceData('warming-imu');
  const result = analysed(warming, 'thermal', { temperature: 'temp' });
  expect(
    largestDifference(
      result.channels.map(({ slope }) => slope / DEGREE),
      SIMULATED_DRIFT,
    ),
  ).toBeLessThan(4e-4);
  expect(moments(columnsOf(applied(warming, result)).gx).std / DEGREE).toBeCloseTo(
    SIMULATED_ERRORS.gyro.noise,
    2.7,
  );
});

describe('data that would give a confident wrong number', () => {
  /** A field of 48 about (20, −30, 10), in the directions higher than `lowest`. */
  function tumble(lowest, noise, glitch) {
    const gaussian = gaussianSource(2);
    const height = (i) => lowest + ((1 - lowest) * (i + 0.5)) / 2000;
    const axis = (bias, part) =>
      range(2000, (i) => (i === 99 && glitch) || bias + 48 * part(i) + noise * gaussian());
    const level = (turn) => (i) => Math.sqrt(1 - height(i) ** 2) * turn(2.4 * i);
    return datasetOf({
      a: axis(20, level(Math.cos)),
      b: axis(-30, level(Math.sin)),
      c: axis(10, height),
    });
  }

  test('a noisy tumble on one side is refused, or its errors cover the truth', () => {
    expect(() => analysed(tumble(0.35, 1.5), 'mag', {})).toThrow(/too much on one side/);
    const { bias, biasErrors, problems } = analysed(tumble(0, 1.5), 'mag', {});
    expect(Math.abs(bias[2] - 10)).toBeLessThan(2 * biasErrors[2]);
    expect(said(problems).join()).toMatch(/mostly on one side/);
  });

  test.each([150, 4912])("a magnetometer's glitch of %d is left out", (glitch) => {
    const { bias, problems } = analysed(tumble(-1, 0.3, glitch), 'mag', {});
    expect(largestDifference(bias, [20, -30, 10])).toBeLessThan(0.05);
    expect(said(problems)).toEqual([expect.stringMatching(/glitches.*1 reading/)]);
  });

  test('a gyroscope that never rests is refused, and a steady turn is questioned', () => {
    const gaussian = gaussianSource(3);
    const gyro = (rate) =>
      datasetOf(
        Object.fromEntries(
          ['x', 'y', 'z'].map((axis, k) => [
            `g${axis} (deg/s)`,
            range(3000, (i) => rate(i / 100, k) + 0.05 * gaussian()),
          ]),
        ),
        100,
      );
    expect(() =>
      analysed(
        gyro((t, k) => 50 * Math.sin((5 + 2 * k) * t)),
        'gyro',
        {},
      ),
    ).toThrow(/never at rest/);
    expect(
      said(
        analysed(
          gyro((_, k) => 100 * k),
          'gyro',
          {},
        ).problems,
      )[0],
    ).toMatch(/not turning steadily/);
  });

  test("a flex sensor's unlikely settings are refused or questioned", () => {
    const rig = deviceData('flex-rig');
    const right = { angle: 'angle', voltage: 'voltage', supply: 5, fixed: 1e4, across: 'flex' };
    const told = (options) => said(analysed(rig, 'flex', { ...right, ...options }).problems).join();
    expect(told({})).not.toMatch(/Check/);
    expect(told({ supply: 5000 })).toMatch(/Check the supply/);
    expect(told({ across: 'fixed' })).toMatch(/which part the voltage is across/);
    expect(() => told({ mount: 40 })).toThrow(/40 rad is more than a turn/);
  });
});

test.each([
  ['flex', { angle: 'angle', resistance: 'R' }],
  ['curve', { x: 'angle', y: 'R' }],
])('%s says that a row with an empty cell was left out', (method, options) => {
  const data = datasetOf({ 'angle (deg)': [20, 30, 40, 50, 60, 70], R: [2, NaN, 4, 5, 6, 7] });
  expect(said(analysed(data, method, options).problems)).toContain(
    'Left out for lack of a number: 1 row.',
  );
});
