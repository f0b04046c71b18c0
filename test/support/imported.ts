import { expect } from 'vitest';
import { loadData } from '#main/jobs/data/load-data';
import { columnsOf, range } from './tables';

export const load = async (path, request = {}) =>
  (await loadData({ path, ...request }, () => {})).dataset;

/** What every writer in these tests puts into its file: 50 rows at 100 Hz. */
export const ROWS = 50;
export const GX = range(ROWS, (i) => i / 8 - 2);
export const AZ = range(ROWS, (i) => 9 + i / 64);

export function expectSamples(dataset) {
  expect(columnsOf(dataset)).toMatchObject({ gx: GX, az: AZ });
  expect(dataset.timeline.rateHz).toBeCloseTo(100, 3);
}
