import { afterEach, expect, test, vi } from 'vitest';
import { explainOpenFailure } from '#main/acquisition/sources/serial-source';
import { Stopwatch } from '#main/acquisition/stopwatch';
import { channelSeries } from '#shared/analysis/noise/allan/channel-series';
import { summarise } from '#shared/data/summary/summary';
import { joinPorts } from '#shared/data/joining/join-ports';
import { toDataset } from '#shared/data/reading/to-dataset';
import { TextParser } from '#shared/data/stream/text-parser';
import { TableBuilder } from '#shared/data/table/table-builder';
import { said } from '../../../support/problems';
import { range } from '../../../support/tables';

afterEach(() => vi.restoreAllMocks());

/** Ten minutes of a board that prints the true time. Its lines leave every 16 ms, as from USB. */
function board(name, periodMs, drift, startS, resetAt = Infinity) {
  const builder = new TableBuilder();
  const parser = new TextParser(builder, { live: true });
  parser.push(`t (ms),${name}\n`, 0);
  for (const i of range(600_000 / periodMs)) {
    const trueS = startS + ((i * periodMs) / 1000) * (1 + drift) + (i >= resetAt ? 3 : 0);
    parser.push(`${(i % resetAt) * periodMs},${trueS}\n`, 0.016 * Math.ceil(trueS / 0.016));
  }
  parser.end();
  return builder.table(parser.source, parser.rejected);
}

test('ports whose clocks drift and reset are joined within a row, and lose no sample', () => {
  const joined = joinPorts([
    board('a', 10, -0.003, 0.5),
    board('b', 10, 0.004, 2.1),
    board('c', 40, 0, 1, 9000),
  ]);
  const { channels, timeline } = toDataset(joined);
  expect(channels.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
  const series = channels.map((channel) => channelSeries(channel, timeline));
  expect(series.map(({ values, stretches, dt }) => [values.length, stretches.length, dt])).toEqual([
    [60_000, 1, 0.01],
    [60_000, 1, 0.01],
    [15_000, 2, 0.04],
  ]);
  for (const { values } of channels) {
    const errors = values.map((trueS, row) => Math.abs(trueS - joined.values[0][row]) || 0);
    expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(0.01);
  }
});

test('a sleep is counted as time, and a clock that is only set is not', () => {
  const woke = vi.fn();
  const uptime = vi.fn(() => 0);
  const stopwatch = new Stopwatch(woke, uptime);
  const now = Date.now();
  vi.spyOn(Date, 'now').mockReturnValue(now + 3600_000);
  expect(stopwatch.read()).toBeLessThan(60);
  vi.spyOn(Date, 'now').mockReturnValue(now + 4200_000);
  uptime.mockReturnValue(600);
  expect(stopwatch.read()).toBeCloseTo(600, 3);
  expect(woke).toHaveBeenCalledOnce();
});

test.each([
  ['Error: Permission denied, cannot open /dev/ttyUSB0', /dialout/],
  ['Error: Resource busy, cannot open /dev/tty.usbserial', /in use/],
  ['Opening COM3: Access denied', /in use/],
  ['Opening COM3: File not found', /no port/],
])('"%s" is told with its mend', (message, mend) => {
  expect(explainOpenFailure('it', message)).toMatch(mend);
});

test('a time unit that is given applies to the ports, not to the seconds that they are joined on', () => {
  const time = { column: 0, unit: 'ms' };
  const joined = joinPorts([board('a', 10, 0, 0.5), board('b', 40, 0, 1)], time);
  expect(toDataset(joined, { time }).timeline.rateHz).toBeCloseTo(100, 1);
});

test('an outage of the fastest port is one gap, as long as the computer saw it', () => {
  const fast = board('a', 10, 0, 0.5, 40_000);
  for (const table of [fast, joinPorts([fast, board('b', 40, 0, 1)])]) {
    const { gaps } = summarise(toDataset(table));
    expect(gaps.map(({ lengthS }) => lengthS)).toEqual([expect.closeTo(3, 1)]);
  }
});

test("a clock that does not keep pace with the computer's is pointed out", () => {
  const table = board('a', 40, 0, 0);
  expect(said(toDataset(table).problems)).toEqual([]);
  const { problems } = toDataset(table, { time: { column: 0, unit: 'us' } });
  expect(said(problems).join()).toMatch(/span 0.6 s, but they arrived over 10 min/);
});
