import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, scratchFile } from '../../support/cli';
import { expectSamples, load } from '../../support/imported';
import { said } from '../../support/problems';
import { columnsOf } from '../../support/tables';

/** Under a name that says nothing true. */
const workbook = (name) => scratchFile('log.csv', readFileSync(fixture(`workbooks/${name}.xlsx`)));

test.each([
  'plain',
  'title-offset-and-blank-row',
  'dates',
  'numbers-as-text',
  'behind-notes',
  'one-column',
])('the workbook %s gives its samples', async (name) => {
  expectSamples(await load(workbook(name)));
});

test('of two sheets of data, the one that is left out is named, and can be chosen', async () => {
  const path = workbook('two-sheets');
  expect(said((await load(path)).problems).join()).toContain('Second');
  expect(columnsOf(await load(path, { textOptions: { parts: ['Second'] } })).volts).toEqual([
    2, 5, 9,
  ]);
  await expect(load(path, { textOptions: { parts: ['Third'] } })).rejects.toThrow(/Third/);
});

test('a workbook that is cut short is refused', async () => {
  const bytes = readFileSync(workbook('plain'));
  await expect(load(scratchFile('cut.xlsx', bytes.subarray(0, -300)))).rejects.toThrow(
    /damaged or cut short/,
  );
});

test('elapsed days and percentages are read as shown, and a formula with no value is told', async () => {
  const { timeline, channels, problems } = await load(workbook('days-percentages-and-formulas'));
  expect([timeline.timeS[5], channels[0].values[0]]).toEqual([150 * 3600, 45]);
  expect(said(problems).join()).toContain('no stored value');
});
