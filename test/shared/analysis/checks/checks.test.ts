import { expect, test } from 'vitest';
import { analyseNoise } from '#shared/analysis/noise/analyse-noise';
import { said } from '../../../support/problems';
import { datasetOf, range } from '../../../support/tables';
import { trueNoise } from '../../../support/true-noise';

const ROWS = 60_000;
/** A deviation of 0.01 in each sample. */
const still = trueNoise({ white: 1e-3 }, ROWS, 0.01, 1);
const analyse = (values, others = {}) =>
  analyseNoise(datasetOf({ 'gx (rad/s)': values, ...others }, 100));
const kinds = ({ findings }) => findings.map(({ kind }) => kind);

test('a still sensor raises no warning', async () => {
  expect(said((await analyse(still)).problems)).toEqual([]);
});

test.each([
  ['spikes', (value, i) => (i % 9000 === 4000 ? 1 : value)],
  ['clipping', (value) => Math.min(value, 0.012)],
  ['repeats', (_, i) => still[i - (i % 2)]],
  ['resolution', (value) => 0.04 * Math.round(value / 0.04)],
])('it finds %s', async (kind, spoil) => {
  expect(kinds(await analyse(still.map(spoil)))).toContain(kind);
});

test('a spike says how far it raises N, and can be left out', async () => {
  const dataset = datasetOf(
    { 'gx (rad/s)': still.map((value, i) => (i === 7000 ? 24.5 : value)) },
    100,
  );
  expect(said((await analyseNoise(dataset)).problems).join()).toContain('by up to 10 times');
  const [{ noise }] = (await analyseNoise(dataset, { dropSpikes: true })).channels;
  expect(noise.white.value / 1e-3).toBeCloseTo(1, 1);
});

test('an accelerometer that does not read 1 g is doubted', async () => {
  const axes = (level) => ({
    'ax (g)': still,
    'ay (g)': still,
    'az (g)': still.map((value) => value + level),
  });
  expect(said((await analyse(still, axes(9.81))).problems).join()).toContain('9.81 g together');
  expect(said((await analyse(still, axes(1))).problems)).toEqual([]);
});

test('movement comes with the still span that avoids it', async () => {
  const result = await analyse(
    still.map((value, i) => (i < 3000 ? value + Math.sin(i / 30) : value)),
  );
  expect(kinds(result)).toContain('movement');
  expect(result.stillSpan.fromS).toBeGreaterThanOrEqual(30);
  expect(result.stillSpan.fromS).toBeLessThan(45);
});

test('warm-up comes with the drift for each degree', async () => {
  const celsius = range(ROWS, (i) => 40 - 10 * Math.exp(-i / 15_000));
  const drifting = still.map((value, i) => value + 2e-3 * celsius[i]);
  const result = await analyse(drifting, { 'temp (degC)': celsius });
  expect(kinds(result)).toContain('warmUp');
  expect(result.warmUp.slopes[0].perDegree / 2e-3).toBeCloseTo(1, 1);
});

test('a constant channel is skipped by name, and the others are analysed', async () => {
  const { channels, problems } = await analyse(still, { stuck: range(ROWS, () => 3) });
  expect(channels.map(({ name }) => name)).toEqual(['gx']);
  expect(said(problems).join()).toMatch(/"stuck".*never changes/);
});
