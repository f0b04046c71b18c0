import { expect, test } from 'vitest';
import { summarise } from '#shared/data/summary/summary';
import { applyOptions } from '#shared/data/reading/read-options';
import { toDataset } from '#shared/data/reading/to-dataset';
import { headersOf } from '#shared/data/table/raw-table';
import { said } from '../../../support/problems';
import { parseTable, range } from '../../../support/tables';

function withPreset(text, name, options = {}) {
  const table = parseTable(text);
  return toDataset(
    table,
    applyOptions(headersOf(table.source), {}, { presets: [{ name, options }] }),
  );
}
const means = (dataset) =>
  Object.fromEntries(summarise(dataset).channels.map(({ name, mean }) => [name, mean]));
const close = (value) => expect.closeTo(value, 9);

test("an MPU's counts take the data sheet's scales, with or without a header", () => {
  expect(
    means(withPreset('0,0,8192,655,0,0\n'.repeat(5), 'mpu6050', { accel: '4', gyro: '500' })),
  ).toMatchObject({
    az: close(9.80665),
    gx: close(Math.PI / 18),
  });
  expect(
    means(withPreset(`AcZ,Tmp,mx\n${'16384,333.87,200\n'.repeat(5)}`, 'mpu9250')),
  ).toMatchObject({
    AcZ: close(9.80665),
    celsius: close(22),
    mx: close(30e-6),
  });
});

test('beside bare counts, a column that is in a unit already is not scaled again', () => {
  expect(means(withPreset(`az (g),gx\n${'1.01,131\n'.repeat(5)}`, 'mpu6050'))).toEqual({
    az: close(1.01 * 9.80665),
    gx: close(Math.PI / 180),
  });
});

test('a preset goes over a stated unit, and physics tells if that was right', () => {
  const under = (z) => withPreset(`ax (g),ay (g),az (g)\n${`0,0,${z}\n`.repeat(9)}`, 'mpu6050');
  expect([means(under(16384)).az, under(16384).problems]).toEqual([close(9.80665), []]);
  expect(under(1.01).problems).toMatchObject([
    { kind: 'unit', remedies: [{ set: 'scale', value: '1' }] },
  ]);
});

// The counts of 1 g, 100 deg/s and 1 gauss, from each data sheet's table of sensitivities.
test.each([
  ['icm20948', { accel: '4', gyro: '500' }, { az: 8192, gx: 6550, mx: 666.67 }],
  ['icm42688', {}, { az: 2048, gx: 1640 }],
  ['lsm6ds', { gyro: '2000' }, { az: 16393.4, gx: 1428.57 }],
  ['bmi160', { gyro: '125' }, { az: 16384, gx: 26240 }],
  ['bmi270', {}, { az: 4096, gx: 1638.4 }],
  ['adxl345', {}, { az: 256 }],
  ['bno055', {}, { az: 980.665, gx: 1600, mx: 1600 }],
  ['hmc5883l', {}, { mx: 1090 }],
  ['qmc5883l', { mag: '8' }, { mx: 3000 }],
])('the counts of the %s are worth what its data sheet says', (name, options, counts) => {
  const text = `${Object.keys(counts)}\n${`${Object.values(counts)}\n`.repeat(5)}`;
  const truth = { az: 9.80665, gx: (100 * Math.PI) / 180, mx: 1e-4 };
  for (const [channel, mean] of Object.entries(means(withPreset(text, name, options))))
    expect(mean / truth[channel]).toBeCloseTo(1, 4);
});

test("a compass's bare axes keep their order", () => {
  expect(means(withPreset('x:1090 z:0 y:545\n'.repeat(5), 'hmc5883l'))).toEqual({
    mx: close(1e-4),
    mz: 0,
    my: close(5e-5),
  });
});

test("a divider's counts give the sensor's resistance", () => {
  const text = `a0\n${'682\n'.repeat(5)}`;
  expect(means(withPreset(text, 'flex', { column: 'a0' })).resistance).toEqual(close(20_000));
  expect(means(withPreset(text, 'flex', { column: 'a0', across: 'fixed' })).resistance).toEqual(
    close(5000),
  );
});

test.each([
  ['an 8-bit counter', (i) => (7 * i) % 256, { wrap: '256' }, 700],
  ['a signed 16-bit one, backwards', (i) => ((-900 * i) << 16) >> 16, {}, -90_000],
  ['one that steps as a sample counter does', (i) => i, {}, 100],
  ['a coarse one, over a window', (i) => Math.floor(i / 4), { window: '40ms' }, 25],
])('%s gives the true speed, and none across a gap', (_, count, options, perSecond) => {
  const rows = range(300)
    .toSpliced(100, 50)
    .map((i) => `${10 * i},${count(i)}\n`);
  const { channels } = withPreset(`t (ms),count\n${rows.join('')}`, 'encoder', {
    column: 'count',
    counts: '20',
    wheel: '65mm',
    ...options,
  });
  const { values, unit } = channels[1];
  expect([unit, values[0], values[100]]).toEqual(['m/s', NaN, NaN]);
  for (const speed of [...values.slice(4, 100), ...values.slice(104)])
    expect(speed).toBeCloseTo((perSecond / 20) * Math.PI * 0.065, 8);
});

test('counts that contradict their preset are pointed out', () => {
  const counts = `t (ms),count\n${range(300, (i) => `${10 * i},${(30 * i) % 4096}\n`).join('')}`;
  const encoder = { column: 'count', counts: '20' };
  expect(said(withPreset(counts, 'encoder', encoder).problems).join()).toMatch(/wrap=4096/);
  expect(said(withPreset(counts, 'encoder', { ...encoder, wrap: '4096' }).problems)).toEqual([]);
  expect(said(withPreset(counts, 'flex', { column: 'count' }).problems).join()).toMatch(/its bits/);
  expect(() => withPreset(counts, 'encoder', { ...encoder, wheel: '65' })).toThrow(/65mm/);
});
