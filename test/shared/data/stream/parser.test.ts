import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '#shared/base/problems/input-error';
import { datasetCsv } from '#shared/data/dataset/csv';
import { toDataset } from '#shared/data/reading/to-dataset';
import { TextParser } from '#shared/data/stream/text-parser';
import { TableBuilder } from '#shared/data/table/table-builder';
import { readNumber } from '#shared/data/text/scan-number';
import { said } from '../../../support/problems';
import { columnsOf, datasetOf, parseTable, range, read } from '../../../support/tables';

const A = range(20, (i) => 1.5 + i / 4);
const B = range(20, (i) => -2.25 * (i % 7) - 1);
const lines = (make, end = '\n') => A.map((a, i) => make(a, B[i]) + end).join('');
const comma = (value) => String(value).replace('.', ',');

test.each([
  ['commas', `a,b\n${lines((a, b) => `${a},${b}`)}`],
  ['a trailing separator', `a,b,\n${lines((a, b) => `${a},${b},`)}`],
  ['tabs and CR', `a\tb\r${lines((a, b) => `${a}\t${b}`, '\r')}`],
  ['padded columns', `   a    b\n${lines((a, b) => `  ${a}   ${b}`)}`],
  ['semicolons and decimal commas', `a;b\r\n${lines((a, b) => `${comma(a)};${comma(b)}`, '\r\n')}`],
  ['quoted cells', `"a","b"\n${lines((a, b) => `"${comma(a)}","${comma(b)}"`)}`],
  ['a title and blank rows', `My log\n# note\n\na,b\n${lines((a, b) => `${a},${b}`, '\n\n')}`],
  ['settings above the header', `Gain,4\nRange,250\na,b\n${lines((a, b) => `${a},${b}`)}`],
  ['a row of units', `a (V),b\nV,-\n${lines((a, b) => `${a},${b}`)}`],
  ['a row of dashes', `a,b\n-,-\n${lines((a, b) => `${a},${b}`)}`],
  ['full-width brackets', `a（V）,b\n${lines((a, b) => `${a},${b}`)}`],
  ['a label column', `a,part,b\n${lines((a, b) => `${a},up,${b}`)}`],
  ['label:value pairs', lines((a, b) => `a:${a} b:${b}`)],
  ['label = value pairs', lines((a, b) => `a = ${a}, b = ${b}`)],
  ['Teleplot lines', lines((a, b) => `>a:${a}\n>b:${b}`)],
  ['serial monitor times', `12:00:00.000 -> a,b\n${lines((a, b) => `12:00:01.000 -> ${a},${b}`)}`],
])('it reads %s', (_, text) => {
  const dataset = read(text);
  expect(columnsOf(dataset)).toEqual({ a: A, b: B });
  expect(dataset.rejected.count).toBe(0);
});

test.each([
  [(a, b) => `A,${a},0,1\nG,${b},0,2`, 'A x', 'G x'],
  [(a, b) => `Accel: ${a}, 0, 1\nGyro: ${b}, 0, 2`, 'Accel x', 'Gyro x'],
  [(a, b) => `a/g:\t${a}\t${b}`, 'a/g 1', 'a/g 2'],
])('tagged lines give each tag its own channels (%#)', (line, first, second) => {
  expect(columnsOf(read(lines(line)))).toMatchObject({ [first]: A, [second]: B });
});

test("Teleplot's stamps, units and flags are read", () => {
  const { timeline, channels } = read(
    range(50, (i) => `>:Tick ${i}\n>gx,Gyro:${20 * i}:${i}.5§deg/s|np\n>volts:3.3§V\n`).join(''),
  );
  expect(timeline.rateHz).toBe(50);
  expect(channels.map(({ name, unit, values }) => [name, unit, values[7]])).toEqual([
    ['gx', 'deg/s', 7.5],
    ['volts', 'V', 3.3],
  ]);
});

test('a slower Teleplot label goes to the row of its own stamp', () => {
  const slow = (i) => (i % 5 === 2 ? `>b:${20 * i - 1}:${i}\n` : '');
  const dataset = read(range(50, (i) => `${slow(i)}>a:${20 * i}:${i}\n`).join(''));
  expect(dataset.timeline.rateHz).toBeCloseTo(50, 0);
  expect(columnsOf(dataset)).toEqual({
    a: range(50),
    b: range(50, (i) => (i % 5 === 2 ? i : NaN)),
  });
});

test('a header that comes again in another order is followed, and any other begins new channels', () => {
  const first = `a (g),b (g)\n${lines((a, b) => `${a},${b}`)}`;
  const swapped = read(`${first}b (g),a (g)\n${lines((a, b) => `${b},${a}`)}`);
  expect(columnsOf(swapped)).toEqual({ a: [...A, ...A], b: [...B, ...B] });
  expect(said(swapped.problems)).toEqual([]);
  const changed = read(`${first}a (mg),b (mg)\n${lines((a, b) => `${a},${b}`)}`);
  expect(said(changed.problems).join()).toMatch(/change at line 22, to "a \(mg\)/);
  const none = A.map(() => NaN);
  expect(columnsOf(changed)).toMatchObject({ a: [...A, ...none], 'a 2': [...none, ...A] });
});

test.each([
  ['a,b\n1,"9,950.5"\n2,"10,286.25"\n'],
  ['a;b\n1;9.950,5\n2;10.286,25\n'],
  ['a;b\n1;9 950,5\n2;10\u202f286,25\n'],
  ["a\tb\n1\t9'950.5\n2\t10'286.25\n"],
])('thousands separators are taken out of %j', (text) => {
  expect(columnsOf(read(text)).b).toEqual([9950.5, 10286.25]);
});

test('a comma that may part thousands is asked about', () => {
  const text = 'a,b\n1,"9,950"\n2,"10,286"\n';
  expect(said(read(text).problems).join()).toMatch(/thousands.*--decimal point/);
  expect([...parseTable(text, { decimal: 'point' }).values[1]]).toEqual([9950, 10286]);
});

test('sensors that take turns within one table get their own channels', () => {
  const dataset = read(`t,sensor,x\n${lines((a, b) => `${a},acc,${b}\n${a},gyr,${b}`)}`);
  expect(columnsOf(dataset)).toEqual({ 'acc x': B, 'gyr x': B });
});

test('a banner of numbers costs a live stream neither rows nor its header', () => {
  const builder = new TableBuilder();
  const parser = new TextParser(builder, { live: true });
  const rows = range(600, (i) => `${i},1.5,2.5,3.5\n`);
  parser.push(`${range(90, (i) => `${i},${-i}\n`).join('')}t,a,b,c\n`);
  for (let start = 0; start < rows.length; start += 40) {
    parser.push(rows.slice(start, start + 40).join(''));
    parser.settle();
  }
  parser.end();
  const {
    rows: count,
    columnNames,
    rejected,
  } = toDataset(builder.table(parser.source, parser.rejected));
  expect([count, columnNames, rejected.count]).toEqual([600, ['t', 'a', 'b', 'c'], 90]);
});

test('a damaged line just below the header is counted too', () => {
  const dataset = read(`a,b\nabout 1,2\n${lines((a, b) => `${a},${b}`)}`);
  expect([dataset.rows, dataset.rejected.count]).toEqual([20, 1]);
});

test('a damaged line is counted and shown, never read in part', () => {
  const rows = lines((a, b) => `${a},${b}`).split('\n');
  const dataset = read(['a,b', ...rows.toSpliced(5, 0, '20,66,3', '1.5x,2')].join('\n'));
  expect(columnsOf(dataset)).toEqual({ a: A, b: B });
  expect(dataset.rejected.examples.map(({ line }) => line)).toEqual([7, 8]);
});

test('a stream with a cut first line and a banner keeps its header', () => {
  const text = `5,-3\nBooting MPU\na,b\n${lines((a, b) => `${a},${b}`)}1.`;
  expect(columnsOf(toDataset(parseTable(text, { live: true })))).toEqual({ a: A, b: B });
});

test('the number scanner agrees with the language on every spelling of a double', () => {
  const spell = [String, (x) => x.toExponential(), (x) => x.toPrecision(7), (x) => x.toFixed(4)];
  const double = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
  fc.assert(
    fc.property(double, fc.constantFrom(...spell), (value, write) => {
      expect(readNumber(write(value), '.')).toBe(Number(write(value)));
    }),
    { numRuns: 2000 },
  );
});

test('how the text is split into pieces makes no difference', () => {
  const token = fc.constantFrom(
    '1',
    '2.5',
    '-3e2',
    ',',
    ';',
    '\t',
    ' ',
    '\n',
    '\r\n',
    'a',
    ':',
    '"',
  );
  const noise = fc.array(token, { maxLength: 60 }).map((tokens) => tokens.join(''));
  fc.assert(
    fc.property(noise, noise, fc.integer({ min: 1, max: 9 }), (before, after, size) => {
      const text = `${before}\n${lines((a, b) => `${a},${b}`, '\r\n')}${after}`;
      const pieces = range(Math.ceil(text.length / size), (i) => text.substr(i * size, size));
      expect(parseTable(pieces)).toEqual(parseTable(text));
    }),
  );
});

test('any text is read or refused with a sentence', () => {
  const unit = fc.constantFrom(...'0123456789,,;;\t  \n\n\n..-e:=>"#atµ');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 300, size: 'max' }), (text) => {
      try {
        const table = parseTable(text);
        const { channels = [], rows } = table ? toDataset(table) : {};
        expect(channels.every(({ values }) => values.length === rows)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 1000 },
  );
});

test('a written CSV reads back to the same doubles', () => {
  const double = fc.double({ noNaN: true, min: -1e12, max: 1e12 }).map((value) => value + 0);
  fc.assert(
    fc.property(fc.array(fc.tuple(double, double), { minLength: 3 }), (rows) => {
      const columns = { '=1+1': rows.map(([a]) => a), 'say "b", c': rows.map(([, b]) => b) };
      const text = [...datasetCsv(datasetOf(columns, 50), false)].join('');
      expect(text.split('\n')[0]).toBe(`t (s),'=1+1,"say ""b"", c"`);
      expect(columnsOf(read(text))).toEqual(columns);
    }),
  );
});

test('tabs part a headed table whose cells hold spaces, and units may hold brackets', () => {
  const { channels } = read(
    `Chip time\tAcc X (m/(s^2))\tT (℃)\n${lines((a, b) => `2015-1-1 0:0:0:7 9\t${a}\t${b}`)}`,
  );
  expect(channels.map(({ name, unit }) => [name, unit])).toEqual([
    ['Acc X', 'm/s^2'],
    ['T', 'degC'],
  ]);
});
