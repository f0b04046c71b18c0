import { expect, test } from 'vitest';
import { json } from '../../support/cli';
import { needData } from '../../support/needs';

test.for([
  ['euroc.csv', 7999, 200],
  ['phyphox.csv', 312, 100.8],
  ['xsens.txt', 953, 50],
  ['ngimu.csv', 499, null],
  ['labview.lvm', 10, 25_600],
  ['matlab-v5.mat', 328, null],
  ['ros1-bz2.bag', 2144, 69],
  ['ros2.db3', 1041, 10],
  ['thingspeak.csv', 1181, null],
])('%s opens with no options', async ([file, rows, rateHz], context) => {
  const info = await json('info', needData(context, `formats/${file}`));
  expect(info.rows).toBe(rows);
  if (rateHz) expect(info.rateHz / rateHz).toBeCloseTo(1, 2);
});

test('a PuTTY log has four channels, and its broken lines are counted', async (context) => {
  const { channels, rejectedLines } = await json('info', needData(context, 'formats/putty.log'));
  expect(channels).toHaveLength(4);
  expect(rejectedLines).toBeGreaterThan(0);
});
