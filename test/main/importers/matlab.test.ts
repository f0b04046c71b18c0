import { expect, test } from 'vitest';
import { fixture, scratchFile } from '../../support/cli';
import { expectSamples, GX, load } from '../../support/imported';
import { said } from '../../support/problems';
import { columnsOf } from '../../support/tables';

const saved = (name) => load(fixture(`mat/${name}.mat`));

test.each([
  'columns',
  'compressed-rows',
  'struct',
  'rate-for-times',
  'structs-with-rates',
  'nanosecond-stamps',
])('the MAT-file %s gives its samples', async (name) => {
  expectSamples(await saved(name));
});

test.each(['matrix-of-columns', 'matrix-of-rows'])('a %s gives three axes', async (name) => {
  const columns = columnsOf(await saved(name));
  expect([columns.gyro_x, columns.gyro_y]).toEqual([GX, GX.map((value) => 2 * value)]);
});

test('what cannot be read is named', async () => {
  const { problems } = await saved('complex-and-short');
  expect(said(problems).join()).toMatch(/"z".*short|short.*"z"/s);
  await expect(load(scratchFile('new.mat', 'MATLAB 7.3 MAT-file'.padEnd(600)))).rejects.toThrow(
    /damaged or cut short/,
  );
});
