import { expect, test } from 'vitest';
import { parseValue } from '#shared/base/units/parse-value';
import { summarise } from '#shared/data/summary/summary';
import { columnMeaning } from '#shared/data/meaning/column-header';
import { datasetOf } from '../../../support/tables';

test.each([
  ['Gyroscope X (deg/s)', 'Gyroscope X', 'angularRate', 'x', 'deg/s'],
  ['w_RS_S_y [rad s^-1]', 'w_RS_S_y', 'angularRate', 'y', 'rad/s'],
  ['Acceleration z (m/s²)', 'Acceleration z', 'acceleration', 'z', 'm/s^2'],
  ['gx_dps', 'gx_dps', 'angularRate', 'x', 'deg/s'],
  ['Acc_X', 'Acc_X', 'acceleration', 'x', null],
  ['weight (g)', 'weight', 'mass', null, 'g'],
  ['gyro[0]', 'gyro[0]', 'angularRate', null, null],
])('the header %s is understood', (header, name, quantity, axis, unit) => {
  expect(columnMeaning(header, 0)).toEqual({ name, quantity, axis, unit, scale: 1 });
});

test.each([
  ['5h', 'time', 18_000],
  ['71.5cm/s', 'speed', 0.715],
  ['180 °/s', 'angularRate', Math.PI],
  ['2g', 'acceleration', 19.6133],
  ['212 degF', 'temperature', 100],
])('%s is converted to SI', (text, quantity, si) => {
  expect(parseValue(text, quantity)).toBeCloseTo(si, 10);
});

test('a unit of another quantity is refused', () => {
  expect(() => parseValue('5 kg', 'time')).toThrow('"5 kg" is not a time');
});

test("a still accelerometer's unit is suggested and not applied", () => {
  const { channels } = summarise(datasetOf({ ax: [0, 0], ay: [0, 0], az: [1, 1] }, 1));
  expect(channels[2]).toMatchObject({ unit: null, suggestedUnit: 'g', mean: 1 });
});
