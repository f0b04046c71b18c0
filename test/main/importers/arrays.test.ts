import { expect, test } from 'vitest';
import { fixture } from '../../support/cli';
import { AZ, expectSamples, GX, load } from '../../support/imported';
import { said } from '../../support/problems';
import { columnsOf } from '../../support/tables';

const saved = (name) => load(fixture(`arrays/${name}`));

test.each(['records.npy', 'named.npz', 'with-rate.npz', 'v7.3.mat', 'linked.h5'])(
  '%s gives its samples',
  async (name) => {
    expectSamples(await saved(name));
  },
);

test.each(['rows.npy', 'big-endian-by-columns.npy'])(
  '%s is a table with no header',
  async (name) => {
    expect(columnsOf(await saved(name))).toEqual({ c2: GX, c3: AZ });
  },
);

test("a v7.3 matrix keeps MATLAB's columns, and text is no channel", async () => {
  const columns = columnsOf(await saved('v7.3.mat'));
  expect([columns.gyro_y, columns.note]).toEqual([GX.map((value) => 2 * value), undefined]);
});

test('pickles and links to other files are named and not followed', async () => {
  await expect(saved('pickled.npy')).rejects.toThrow(/without pickling/);
  expect(said((await saved('linked.h5')).problems).join()).toContain('"elsewhere"');
});
