import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, scratchFile } from '../support/cli';
import { expectSamples, GX, load } from '../support/imported';
import { columnsOf } from '../support/tables';
import { octave } from '../support/tools';

function saved(context, code, version = '-v7') {
  const cwd = scratch();
  octave(
    context,
    `i = (0:49)'; t = i / 100; gx = i / 8 - 2; az = 9 + i / 64; clear i; ${code}; save ${version} log.mat`,
    { cwd },
  );
  return join(cwd, 'log.mat');
}

test.for([
  ['columns', '', '-v6'],
  ['compressed rows', "t = t'; gx = gx'; az = single(az')", '-v7'],
  ['a struct', "s = struct('t', t, 'gx', gx, 'az', az, 'note', 'hello'); clear t gx az", '-v7'],
  ['a rate in place of times', 'Fs = 100; clear t', '-v7'],
  [
    'structs with a rate each',
    "a.fs = 20; a.m = [1 2]; b = struct('fs', 100, 'gx', gx, 'az', az); clear t gx az",
    '-v7',
  ],
  ['nanosecond stamps', 't = uint64(1700000000) * 1e9 + uint64(t * 1e9)', '-v7'],
])('a MAT-file of %s gives its samples', async ([, code, version], context) => {
  expectSamples(await load(saved(context, code, version)));
});

test.for(['[gx, 2 * gx, az]', "[gx, 2 * gx, az]'"])(
  'the matrix %s gives three axes',
  async (matrix, context) => {
    const columns = columnsOf(await load(saved(context, `gyro = ${matrix}; clear gx az`)));
    expect([columns.gyro_x, columns.gyro_y]).toEqual([GX, GX.map((value) => 2 * value)]);
  },
);

test('what cannot be read is named', async (context) => {
  const { warnings } = await load(saved(context, 'z = gx * 1i; short = [1 2 3]'));
  expect(warnings.join()).toMatch(/"z".*short|short.*"z"/s);
  await expect(load(scratchFile('new.mat', 'MATLAB 7.3 MAT-file'.padEnd(600)))).rejects.toThrow(
    /-v7/,
  );
});
