import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, run, scratch, scratchFile } from '../../support/cli';
import { range } from '../../support/tables';
import { entryAt, KEYS, standIn } from '../../support/thingspeak';

/** Four rows in each second, whose mean is that second's number. */
const log = (seconds) =>
  scratchFile(
    'log.csv',
    `t (s),x (V)\n${range(4 * seconds, (i) => `${i / 4},${i / 4 - 0.375}\n`).join('')}`,
  );
const at = ({ url }) => ['--url', url, '--channel', 7];
const PUSH = ['--start', '2026-01-01T01:00:00+01:00', '--interval', 0.2, '--timeout', 2];

test('through 429s, time-outs and dropped batches, each second is stored once', async () => {
  const service = await standIn({
    entries: [entryAt(1)],
    faults: [429, 'late', 'lost', 'dropped', 503],
    intervalMs: 190,
  });
  const push = () =>
    json('thingspeak', 'push', log(2500), ...at(service), ...PUSH, '--write-key', KEYS.write);
  expect(await push()).toMatchObject({ fields: ['x (V)'], stored: 2499, alreadyThere: 1 });
  expect(await push()).toMatchObject({ stored: 0, alreadyThere: 2500 });
  const stored = service.entries
    .slice(1)
    .map(({ created_at, field1 }) => [(Date.parse(created_at) - Date.UTC(2026, 0)) / 1000, field1]);
  expect(stored).toEqual(range(2500, (second) => [second, second]).toSpliced(15, 1));
  expect(service.broken).toEqual([]);
});

test.each([
  [[], 'wrong-key', /refused to write channel 7.*write key/],
  [[null, 402], KEYS.write, /allowance is used up\. The first 960 seconds are stored/],
  [range(8, () => 'dropped'), KEYS.write, /keeps failing/],
])('a push that cannot go on says why, and never shows a key', async (faults, key, reason) => {
  const service = await standIn({ faults });
  const { status, stderr } = await run(
    'thingspeak',
    'push',
    log(1000),
    ...at(service),
    ...PUSH,
    '--write-key',
    key,
    '--read-key',
    KEYS.read,
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(reason)]);
  expect(stderr).not.toMatch(new RegExp(`${key}|${KEYS.read}`));
});

test('a pull of 20,000 rows is complete, holds no key, and survives a later pull that fails', async () => {
  const [service, out] = [
    await standIn({ entries: range(20_000, entryAt) }),
    join(scratch(), 'pulled'),
  ];
  const pull = ['thingspeak', 'pull', ...at(service), '--out', out, '--force'];
  expect(await json(...pull, '--read-key', KEYS.read)).toMatchObject({
    rows: 20_000,
    gaps: [],
    rateHz: expect.closeTo(1 / 15, 6),
    channels: [
      { name: 'angle', unit: 'rad', mean: expect.closeTo((1e4 * Math.PI) / 180, 6) },
      { name: 'Room, "north"', mean: 21.25, missing: 10_000 },
    ],
  });
  for (const file of readdirSync(out))
    expect(readFileSync(join(out, file)).includes(KEYS.read)).toBe(false);
  expect((await run(...pull)).stderr).toMatch(/refused to read channel 7/);
  expect((await json('info', out)).rows).toBe(20_000);
});
