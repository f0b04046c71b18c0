import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gaussianSource, randomSource } from '#shared/base/numerics/gaussian';
import { summarise } from '#shared/data/summary/summary';
import { toDataset } from '#shared/data/reading/to-dataset';
import { said } from '../../../support/problems';
import { columnsOf, range, read, tableOf } from '../../../support/tables';

const numRuns = Number(process.env.RUNS ?? 40);
const ROWS = 4000;
const between = (min, max) =>
  fc.noBias(fc.integer({ min: 1000 * min, max: 1000 * max })).map((value) => value / 1000);
const stamped = (stamps, settings) =>
  toDataset(tableOf({ 't (s)': stamps, x: stamps.map((_, i) => Math.sin(i)) }), settings);
const worst = (timeS, truth) =>
  Math.max(...truth.map((time, i) => Math.abs(timeS[i] - (time - truth[0]))));

/** Runs a check with a rate, a source of uniform numbers and the given further values. */
const forAll = (...rest) =>
  fc.assert(
    fc.property(between(5, 1000), fc.nat(), ...rest.slice(0, -1), (rateHz, seed, ...values) => {
      rest.at(-1)(rateHz, randomSource(seed).uniform, ...values);
    }),
    { numRuns },
  );

/** Each maps true times, in periods, to stamps. */
const DELAYS = {
  bursts(times, uniform) {
    const stamps = [];
    while (stamps.length < times.length) {
      const bunch = times.slice(stamps.length, stamps.length + 2 + Math.floor(20 * uniform()));
      const step = 0.02 * uniform();
      stamps.push(...bunch.map((_, i) => bunch.at(-1) + step * i));
    }
    return stamps;
  },
  stalls: (times, uniform) =>
    times.map(
      (time, i) =>
        time + (uniform() < 0.01 && i < times.length - 99 ? 2 + 30 * uniform() : 0.3 * uniform()),
    ),
  jitter: (times, uniform) => times.map((time) => time - Math.log(1 - uniform()) * 0.6),
  'a coarse clock': (times, uniform) => {
    const tick = 3 + 40 * uniform();
    return times.map((time) => tick * Math.ceil(time / tick));
  },
};

test.each(Object.keys(DELAYS))(
  'even samples that are stamped with %s get their true times, and a real hole is the only gap',
  (name) => {
    forAll(fc.boolean(), (rateHz, uniform, holed) => {
      const at = Math.floor(ROWS * (0.2 + 0.6 * uniform()));
      const truth = range(ROWS, (i) => (holed && i >= at ? i + 200 : i));
      let latest = 0;
      const delayed = [truth.slice(0, at), truth.slice(at)].flatMap((part, k) =>
        DELAYS[name](part, name === 'a coarse clock' ? () => rateHz % 1 : uniform, k),
      );
      const dataset = stamped(delayed.map((stamp) => (latest = Math.max(latest, stamp)) / rateHz));
      const { clock, rateHz: found, timeS, breaks } = dataset.timeline;
      expect([clock.kind, breaks]).toEqual(['late', holed ? [at] : []]);
      expect(found / rateHz).toBeCloseTo(1, 2.8);
      expect(
        worst(
          timeS,
          truth.map((time) => time / rateHz),
        ) * rateHz,
      ).toBeLessThan(1.5);
    });
  },
);

test('even samples with losses keep their stamps, and each loss is a gap', () => {
  forAll(between(0.001, 0.3), between(0, 0.1), (rateHz, uniform, lost, jitter) => {
    const kept = range(ROWS).filter(() => uniform() > lost);
    const stamps = kept.map((slot) => (slot + jitter * uniform()) / rateHz);
    const { clock, rateHz: found, timeS, breaks } = stamped(stamps).timeline;
    expect([clock.kind, breaks]).toEqual([
      'even',
      range(kept.length).filter((i) => kept[i] - kept[i - 1] > 1),
    ]);
    expect([found / rateHz, worst(timeS, stamps)]).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(0, 9),
    ]);
  });
});

test('packets that are often lost leave the rate true, and are each a gap', () => {
  forAll(between(0.005, 0.06), (rateHz, uniform, lost) => {
    const packets = range(ROWS / 4).filter((k) => k < 9 || k > ROWS / 4 - 9 || uniform() > lost);
    const stamps = packets.flatMap((k) =>
      ((late) => range(4, (i) => (4 * k + late + i / 100) / (20 + rateHz)))(0.1 * uniform()),
    );
    const { rateHz: found, breaks } = stamped(stamps).timeline;
    expect(found / (20 + rateHz)).toBeCloseTo(1, 2);
    expect(breaks).toEqual(packets.flatMap((k, i) => (k - packets[i - 1] > 1 ? 4 * i : [])));
  });
});

test.each([
  ['whole milliseconds at 400 Hz', (slot) => Math.floor(2.5 * slot) / 2.5],
  ['stamps up to half a period late', (slot, uniform) => slot + 0.5 * uniform()],
])('losses are counted through %s', (_, stampOf) => {
  forAll(between(0.005, 0.05), (rateHz, uniform, lost) => {
    const kept = range(ROWS).filter(() => uniform() > lost);
    const { rateHz: found, breaks } = stamped(
      kept.map((slot) => stampOf(slot, uniform) / 400),
    ).timeline;
    const truth = kept.filter((slot, i) => slot - kept[i - 1] > 1).length;
    expect([found / 400, breaks.length / truth]).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(1, 0.7),
    ]);
  });
});

test('a logger that pauses has gaps, however regularly it does', () => {
  forAll(between(3, 600), (rateHz, uniform, pauseS) => {
    const stamps = range(ROWS, (i) => i / rateHz + pauseS * Math.floor(i / 500));
    const { rateHz: found, breaks } = stamped(stamps).timeline;
    expect([found / rateHz, breaks]).toEqual([
      expect.closeTo(1, 5),
      range(7, (k) => 500 * (k + 1)),
    ]);
  });
});

test.each([
  ['events', (uniform) => () => -Math.log(1 - uniform())],
  [
    'a rate that changes',
    (uniform) => {
      const [at, ratio] = [
        ROWS * (0.05 + 0.9 * uniform()),
        (1.3 + 20 * uniform()) ** (uniform() < 0.5 ? 1 : -1),
      ];
      return (i) => (i < at ? 1 : ratio) * (1 + 0.05 * uniform());
    },
  ],
])('the stamps of %s stay as they are, with no gap', (_, stepsOf) => {
  forAll((rateHz, uniform) => {
    const step = stepsOf(uniform);
    let time = 0;
    const stamps = range(ROWS, (i) => (time += step(i) / rateHz));
    const { clock, timeS, breaks } = stamped(stamps).timeline;
    expect([clock.kind, breaks, worst(timeS, stamps)]).toEqual([
      'uneven',
      [],
      expect.closeTo(0, 9),
    ]);
  });
});

test('a fitted clock follows an oscillator that wanders', () => {
  const truth = range(100_000, (i) => (i + 40 * Math.sin(i / 15_000)) / 100);
  const { timeS, breaks } = stamped(truth.map((time) => Math.ceil(time / 0.07) * 0.07)).timeline;
  expect([breaks, worst(timeS, truth) < 0.04]).toEqual([[], true]);
});

test('rows that come late are sorted by their stamps', () => {
  forAll((rateHz, uniform) => {
    const arrivals = range(1000, (i) => [i, i + (uniform() < 0.05 ? 2 + 20 * uniform() : 0)]);
    const order = arrivals.sort((a, b) => a[1] - b[1]).map(([i]) => i);
    const dataset = toDataset(tableOf({ 't (s)': order.map((i) => i / rateHz), x: order }));
    expect([columnsOf(dataset).x, dataset.timeline.breaks]).toEqual([range(1000), []]);
  });
});

test('a table with the newest row first is reversed, and that is said', () => {
  const dataset = toDataset(tableOf({ 't (s)': range(50, (i) => 5 - i / 10), x: range(50) }));
  expect([columnsOf(dataset).x[0], dataset.timeline.rateHz, said(dataset.problems)]).toEqual([
    49,
    10,
    [expect.stringContaining('reversed')],
  ]);
});

test('the kind of clock can be overruled', () => {
  const stamps = range(1000, (i) => 0.04 * Math.floor(i / 4) + 0.001 * (i % 4));
  const under = (clock) => stamped(stamps, { clock }).timeline;
  expect(said(under().problems).join()).toContain('--clock even|uneven');
  expect([under().rateHz, under('even').rateHz, under('even').breaks.length]).toEqual([
    100, 1000, 249,
  ]);
  expect([worst(under('uneven').timeS, stamps), under('uneven').breaks]).toEqual([0, []]);
});

test('sensors with rows of their own keep their stamps and their rates', () => {
  const gaussian = gaussianSource(1);
  const rows = [
    ...range(2000, (i) => [i / 100, gaussian(), NaN]),
    ...range(1500, (i) => [0.003 + i / 75, NaN, gaussian()]),
  ].sort((a, b) => a[0] - b[0]);
  const dataset = toDataset(
    tableOf(
      Object.fromEntries(['t (s)', 'a', 'b'].map((name, i) => [name, rows.map((row) => row[i])])),
    ),
  );
  const { gaps, channels } = summarise(dataset);
  expect([gaps, ...channels.map(({ rateHz }) => rateHz)]).toEqual([[], 100, 75]);
  expect(
    worst(
      dataset.timeline.timeS,
      rows.map(([time]) => time),
    ),
  ).toBe(0);
});

test.each([
  ['HHMMSS.ss', (iso) => iso.slice(11, 22).replaceAll(':', '')],
  ['a date and HHMMSSmmm', (iso) => iso.replace(/\D/g, '')],
  ['dashes alone', (iso) => iso.slice(0, -1).replace(/[T:]/g, '-')],
])('a time written as %s runs on through minutes and midnight', (_, write) => {
  const lines = range(
    2000,
    (i) => `${write(new Date(Date.UTC(2025, 2, 9, 23, 58, 7) + 100 * i).toISOString())},${i % 7}\n`,
  );
  expect(summarise(read(`time,x\n${lines.join('')}`))).toMatchObject({
    rateHz: expect.closeTo(10, 4),
    gaps: [],
  });
});

test('a given rate that the stamps contradict is a warning with both', () => {
  expect(
    said(
      stamped(
        range(200, (i) => i / 100),
        { rateHz: 200 },
      ).problems,
    ).join(),
  ).toMatch(/100 Hz.*200 Hz.*--rate 100/);
});

test('a sweep that starts again is a signal, not a counter that lost samples', () => {
  const { gaps, channels } = summarise(
    read(range(900, (k) => `${k % 180},${Math.sin(k * k).toFixed(3)}\n`).join(''), { rateHz: 50 }),
  );
  expect([gaps, channels[0].quantity]).toEqual([[], null]);
});
