import { expect, test } from 'vitest';
import { json } from '../../support/cli';
import { largestDifference } from '../../support/models';
import { needData } from '../../support/needs';
import { worstError } from '../../support/tables';

const diagonal = (matrix) => matrix.map((row, i) => row[i]);

test("NIST's certified quadratic", async (context) => {
  const found = await json(
    'calibrate',
    'curve',
    needData(context, 'calibration/pontius.csv'),
    '--x',
    'load',
    '--y',
    'deflection',
    '--degree',
    2,
  );
  expect(
    worstError(
      [...found.coefficients, found.residualStd],
      [6.73565789473684e-4, 7.32059160401003e-7, -3.16081871345029e-15, 2.05177424076185e-4],
    ),
  ).toBeLessThan(1e-9);
});

test('a real flex sensor, and what is wrong with it', async (context) => {
  const { gain, offset, warnings } = await json(
    'calibrate',
    'flex',
    needData(context, 'calibration/flex.csv'),
    '--angle',
    1,
    '--resistance',
    2,
  );
  expect(worstError([(gain * Math.PI) / 180, offset], [95.48, 5422.6])).toBeLessThan(1e-4);
  expect(warnings.join()).toMatch(
    /all the points.*flat below.*saturates past about 14\d.*drifts between sweeps/,
  );
});

test("an Xsens's hand-held poses and turns", async (context) => {
  const [accel, gyro] = ['acc', 'gyro'].map((name) =>
    needData(context, `calibration/xsens_${name}.mat`),
  );
  const { bias, matrix, residual } = await json('calibrate', 'accel', accel, '--gravity', 9.81744);
  expect(largestDifference(bias, [33_124, 33_275, 32_364])).toBeLessThan(1);
  expect(largestDifference(diagonal(matrix), [0.002413, 0.002427, 0.002412])).toBeLessThan(5e-7);
  expect(residual).toBeLessThan(0.002);
  for (const files of [
    [gyro, accel],
    [accel, gyro],
  ]) {
    expect(
      worstError(
        diagonal((await json('calibrate', 'gyro', ...files)).matrix),
        [2.093e-4, 2.099e-4, 2.095e-4],
      ),
    ).toBeLessThan(0.001);
  }
});

test('six faces', async (context) => {
  const { bias, matrix, method } = await json(
    'calibrate',
    'accel',
    needData(context, 'calibration/six-faces.csv'),
    '--gravity',
    9.81,
  );
  expect([method, largestDifference(bias, [-6.02, -48.29, -28.97]) < 0.1]).toEqual([
    'six faces',
    true,
  ]);
  expect(
    worstError(
      diagonal(matrix).map((scale) => 1 / scale),
      [208.55, 208.0, 214.78],
    ),
  ).toBeLessThan(5e-4);
});

test("a magnetometer's tumble", async (context) => {
  const { bias, spread } = await json(
    'calibrate',
    'mag',
    needData(context, 'calibration/magnetometer.txt'),
  );
  expect(largestDifference(bias, [28.56, -39.98, -27.43])).toBeLessThan(0.005);
  expect(spread).toBeCloseTo(0.022, 3);
});

test("an RC filter's chirp", async (context) => {
  const { fit, frequencyHz, gainDb } = await json(
    'bode',
    needData(context, 'response/rc-chirp.csv'),
    '--input',
    'input',
    '--output',
    'output',
  );
  expect([fit.order, fit.timeConstantS, fit.delayS]).toEqual([
    1,
    expect.closeTo(0.0101, 3.5),
    expect.closeTo(-0.0005, 4),
  ]);
  const at = (hertz) => {
    const i = frequencyHz.findIndex((frequency) => frequency > hertz);
    return (
      gainDb[i] +
      ((gainDb[i - 1] - gainDb[i]) * (frequencyHz[i] - hertz)) /
        (frequencyHz[i] - frequencyHz[i - 1])
    );
  };
  expect(largestDifference([at(20), at(50)], [-4.5, -10.6])).toBeLessThan(0.15);
});

test.for([
  [3, 1661, 0.131],
  [6, 3235, 0.104],
  [12, 6136, 0.086],
])('a motor stepped to %d V', async ([volts, speed, tau], context) => {
  const { topSpeed, timeConstantS, delayS } = await json(
    'identify',
    'drive',
    needData(context, `response/motor-steps/motor_data_${volts}_volts.csv`),
  );
  expect([topSpeed.value, timeConstantS.value, delayS.value]).toEqual([
    expect.closeTo(speed, 0),
    expect.closeTo(tau, 2.9),
    expect.closeTo(0.06, 2),
  ]);
});
