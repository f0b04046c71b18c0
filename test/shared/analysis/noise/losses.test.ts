import { expect, test } from 'vitest';
import { analyseNoise } from '#shared/analysis/noise/analyse-noise';
import { randomSource } from '#shared/base/numerics/gaussian';
import { toDataset } from '#shared/data/reading/to-dataset';
import { range, tableOf } from '../../../support/tables';

const [N, K, ROWS] = [1e-4, 3e-5, 200_000];

/** White noise and a random walk at 100 Hz, whose Allan variance is N²/τ + K²τ/3. */
async function noiseOf(kept, { stampOf = (i) => i / 100, jumpAt = ROWS, settings = {} } = {}) {
  const { gaussian, uniform } = randomSource(1);
  let walk = 0;
  const values = range(
    ROWS,
    (i) => (walk += (K / 10) * gaussian()) + 10 * N * gaussian() + (i < jumpAt ? 0 : 0.1),
  );
  const rows = range(ROWS).filter((i) => kept(i, uniform));
  const table = tableOf({ 't (s)': rows.map(stampOf), gz: rows.map((i) => values[i]) });
  return (await analyseNoise(toDataset(table, settings), { details: true })).channels[0];
}

test.each([
  ['one sample in a thousand', (i, uniform) => uniform() > 0.001],
  ['one sample in five', (i, uniform) => uniform() > 0.2],
  ['every fourth sample', (i) => i % 4 > 0, { clock: 'even' }],
  ['four samples in every 64', (i) => i % 64 < 60],
  ['half a second in every ten', (i) => i % 1000 < 950],
])('the loss of %s leaves the curve as long, and as high', async (_, kept, settings = {}) => {
  const { tau, adev, noise } = await noiseOf(kept, { settings });
  expect(tau.at(-1)).toBeGreaterThan(660);
  const ratios = tau.flatMap((each, i) =>
    each < 2 ? adev[i] / Math.sqrt(N ** 2 / each + (K ** 2 * each) / 3) : [],
  );
  expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(0.04);
  expect([noise.white.value / N, noise.randomWalk.value / K]).toEqual([
    expect.closeTo(1, 1.7),
    expect.closeTo(1, 0.4),
  ]);
});

test.each([
  ['a long outage', (i) => i < 100_000 || i > 100_500, undefined],
  ['a restart', () => true, (i) => (i % 100_000) / 100],
])('%s splits the record, so a new bias is no noise', async (_, kept, stampOf) => {
  const { tau, noise } = await noiseOf(kept, { stampOf, jumpAt: 100_000 });
  expect([tau.at(-1) < 340, noise.randomWalk.value / K]).toEqual([true, expect.closeTo(1, 0.4)]);
});
