import fc from 'fast-check';
import { expect, test } from 'vitest';
import { summarise } from '#shared/data/summary/summary';
import { said } from '../../../support/problems';
import { range, read } from '../../../support/tables';

const log = (header, stamps) =>
  `${header},v\n${stamps.map((stamp, i) => `${stamp},${Math.sin(i).toFixed(3)}\n`).join('')}`;
const timing = (header, stamps) => summarise(read(log(header, stamps)));
const iso = (ms) => new Date(Date.UTC(2024, 0, 1, 23, 59, 58) + ms).toISOString();

test.each([
  ['t (s)', (i) => i / 100],
  ['millis', (i) => 5000 + 10 * i],
  ['time_us', (i) => 10_000 * i],
  ['#timestamp [ns]', (i) => 1403636579758555392n + 10_000_000n * BigInt(i)],
  ['timestamp', (i) => (1.7e9 + i / 100).toFixed(2)],
  ['created_at', (i) => iso(10 * i)],
  [
    'date,time',
    (i) =>
      iso(10 * i)
        .slice(0, -1)
        .replace('T', ','),
  ],
  ['time', (i) => iso(10 * i).slice(11, -1)],
  ['micros', (i) => (2 ** 32 - 1e6 + 10_000 * i) % 2 ** 32],
])('a column "%s" gives 100 Hz with no gap', (header, stamp) => {
  const { rateHz, gaps, channels } = timing(header, range(1000, stamp));
  expect(rateHz).toBeCloseTo(100, 4);
  expect([gaps, channels.length]).toEqual([[], 1]);
});

test("a spreadsheet's serial dates are read as days, and that is said", () => {
  const { rateHz, problems } = timing(
    'timestamp',
    range(100, (i) => (45_365.4 + i / 1440).toFixed(10)),
  );
  expect(60 * rateHz).toBeCloseTo(1, 5);
  expect(said(problems).join()).toContain('taken as time in day');
  expect(
    timing(
      'timestamp',
      range(100, (i) => 45_365.4 + i / 100),
    ).rateHz,
  ).toBeCloseTo(100, 4);
});

test('whole milliseconds at 952 Hz are rounding, and a real hole in them is a gap', () => {
  const stamps = range(5000, (i) => Math.floor(i / 0.952)).toSpliced(3000, 50);
  const { rateHz, gaps } = timing('t (ms)', stamps);
  expect([Math.round(rateHz), gaps.length]).toEqual([952, 1]);
});

test('stamps out of order in a nanosecond epoch are no overflow', () => {
  const stamps = range(
    2000,
    (i) => 1_700_000_000_000_000_000n + BigInt(5e6 * i + (i % 9 ? 0 : 6e6)),
  );
  const { durationS, problems } = timing('%time', stamps);
  expect(durationS).toBeCloseTo(10, 1);
  expect(said(problems).join()).not.toContain('overflowed');
});

test('whole numbers that could be epoch seconds or millis() come with a doubt', () => {
  expect(
    said(
      timing(
        'time',
        range(200, (i) => 1.2e9 + 10 * i),
      ).problems,
    ).join(),
  ).toContain('taken as time in s');
});

test('stamps that bunch or are coarser than the samples give the mean rate', () => {
  const bunched = timing(
    't (ms)',
    range(4000, (i) => 40 * Math.floor(i / 4) + (i % 4) / 10),
  );
  expect([Math.round(bunched.rateHz), bunched.gaps]).toEqual([100, []]);
  const coarse = timing(
    't (s)',
    range(6000, (i) => Math.floor(i / 100)),
  );
  expect([Math.round(coarse.rateHz), coarse.gaps]).toEqual([100, []]);
});

test('stamps that are truly uneven are kept as they are', () => {
  let time = 0;
  const stamps = range(500, (i) => (time += 10 + Math.round(4 * Math.sin(i * i))));
  const { timeS } = read(log('t (ms)', stamps)).timeline;
  timeS.forEach((seconds, i) => expect(1000 * seconds).toBeCloseTo(stamps[i] - stamps[0], 6));
});

test('an absurd stamp and a reset are reported, and cost no sample', () => {
  const stamps = range(1000, (i) => 10 * (i % 600)).with(100, 9e8);
  const { rows, rateHz, gaps, problems } = timing('t (ms)', stamps);
  expect([rows, Math.round(rateHz), gaps.length]).toEqual([1000, 100, 1]);
  expect(said(problems).join()).toMatch(/started again.*absurd/);
});

test('a hole of any length and place is one gap of that length', () => {
  fc.assert(
    fc.property(fc.integer({ min: 5, max: 490 }), fc.integer({ min: 1, max: 5000 }), (at, lost) => {
      const { rateHz, gaps } = timing(
        't (ms)',
        range(500, (i) => 10 * (i < at ? i : i + lost)),
      );
      expect(rateHz).toBeCloseTo(100, 6);
      expect(gaps).toEqual([
        { startS: expect.closeTo(at / 100), lengthS: expect.closeTo(lost / 100) },
      ]);
    }),
  );
});

test('a counter that skips is a gap at the rate of the preamble', () => {
  const text = `// Sample rate: 50.0Hz\n${log(
    'Counter',
    range(300, (i) => (i < 100 ? i : i + 5)),
  )}`;
  const { rateHz, gaps } = summarise(read(text));
  expect([rateHz, gaps]).toEqual([
    50,
    [{ startS: expect.closeTo(2), lengthS: expect.closeTo(0.1) }],
  ]);
});

test.each([
  ["MATLAB's dates", 't', (i) => (739_300 + i / 86_400).toFixed(9), 1],
  [
    'minutes and seconds, past the hour',
    't',
    (i) => `${i < 20 ? 59 : '00'}:${String((40 + i) % 60).padStart(2, 0)}.0`,
    1,
  ],
  [
    'ticks of no known unit, under a stated rate',
    '// Update Rate: 100.0Hz\nSampleTimeFine',
    (i) => 3e6 + 100 * i,
    100,
  ],
  ['a rising temperature', 'T (°C)', (i) => 20 + i / 2, undefined],
])('%s give the true rate, or none', (_, header, stamp, rateHz) => {
  const { timeline } = read(`${header},x\n${range(60, (i) => `${stamp(i)},${i % 7}\n`).join('')}`);
  expect(timeline?.rateHz).toEqual(rateHz && expect.closeTo(rateHz, 3));
});
