import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, scratchFile } from '../support/cli';
import { expectSamples, load } from '../support/imported';
import { columnsOf } from '../support/tables';
import { python } from '../support/tools';

/** Written by openpyxl, under a name that says nothing true. */
function workbook(context, code) {
  const path = join(scratch(), 'log.csv');
  python(
    context,
    `
import datetime, openpyxl
book = openpyxl.Workbook()
sheet = book.active
rows = [(i / 100, i / 8 - 2, 9 + i / 64) for i in range(50)]
def fill(sheet, header, rows):
    for row in [header, *rows]: sheet.append(row)
${code}
book.save(${JSON.stringify(path)})`,
  );
  return path;
}

const HEADER = "['t (s)', 'gx (deg/s)', 'az (m/s²)']";

test.for([
  ['plain', `fill(sheet, ${HEADER}, rows)`],
  [
    'with a title, an offset and a blank row',
    `sheet['B1'] = 'Run 3 <of> "4" & more'; fill(sheet, [None, *${HEADER}], [(None, *row) for row in rows]); sheet.insert_rows(20)`,
  ],
  [
    'with dates',
    `fill(sheet, ['Time', 'gx', 'az'], [(datetime.datetime(2026, 1, 31, 23, 59, 59, 800000) + datetime.timedelta(seconds=t), *rest) for t, *rest in rows])`,
  ],
  [
    'with numbers as text',
    `fill(sheet, ${HEADER}, [[str(value) for value in row] for row in rows])`,
  ],
  [
    'behind a sheet of notes',
    `sheet['A1'] = 'Notes'; fill(book.create_sheet('Data'), ${HEADER}, rows)`,
  ],
  [
    'pasted into one column',
    `fill(sheet, ['t,gx,az'], [[','.join(map(str, row))] for row in rows])`,
  ],
])('a workbook %s gives its samples', async ([, code], context) => {
  expectSamples(await load(workbook(context, code)));
});

test('of two sheets of data, the one that is left out is named, and can be chosen', async (context) => {
  const path = workbook(
    context,
    `fill(sheet, ${HEADER}, rows); fill(book.create_sheet('Second'), ['load', 'volts'], [(1, 2), (3, 5), (4, 9)])`,
  );
  expect((await load(path)).warnings.join()).toContain('Second');
  expect(columnsOf(await load(path, { textOptions: { parts: ['Second'] } })).volts).toEqual([
    2, 5, 9,
  ]);
  await expect(load(path, { textOptions: { parts: ['Third'] } })).rejects.toThrow(/Third/);
});

test('a workbook that is cut short is refused', async (context) => {
  const bytes = readFileSync(workbook(context, `fill(sheet, ${HEADER}, rows)`));
  await expect(load(scratchFile('cut.xlsx', bytes.subarray(0, -300)))).rejects.toThrow(
    /damaged or cut short/,
  );
});

test('elapsed days and percentages are read as shown, and a formula with no value is told', async (context) => {
  const { timeline, channels, warnings } = await load(
    workbook(
      context,
      `fill(sheet, ['Time', 'Humidity (%)', 'twice'], [(datetime.timedelta(hours=30 * i), 0.45, '=B2*2') for i in range(6)])
for cell in sheet['B']: cell.number_format = '0.0%'`,
    ),
  );
  expect([timeline.timeS[5], channels[0].values[0]]).toEqual([150 * 3600, 45]);
  expect(warnings.join()).toContain('no stored value');
});
