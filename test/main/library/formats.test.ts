import { cpSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { readManifest } from '#main/library/recording/recording-files';
import { readRecording } from '#main/library/recording/recording-reader';
import { profileSchema } from '#shared/profile/profile';
import { fixture, json, run, scratch, scratchFile } from '../../support/cli';
import { imuLog } from '../../support/imu-log';
import { range } from '../../support/tables';
import { readByPyarrow } from '../../support/tools';

test('a recording of format 1 opens with the numbers of its raw bytes', async () => {
  const stored = await json('info', fixture('recording-v1'));
  const raw = await json('info', fixture('recording-v1/raw.bin'));
  expect(stored.rows).toBeGreaterThan(100);
  expect(stored).toEqual(raw);
});

test.each(['profile-v1.json', 'profile-v1-results.json', 'profile-v1-warned.json'])(
  '%s opens whole',
  async (name) => {
    const { text } = await json('export', fixture(name), '--format', 'json');
    const { version, ...stored } = JSON.parse(readFileSync(fixture(name), 'utf8'));
    expect(version).toBe(1);
    expect(JSON.parse(text)).toMatchObject(stored);
  },
);

test('warnings that were stored as text are problems, which name no flag', async () => {
  const recording = await json('info', fixture('recording-v1-warned'));
  const exported = await json('export', fixture('profile-v1-warned.json'), '--format', 'c');
  expect(recording.problems).toMatchObject([
    { kind: 'stored', message: expect.stringMatching(/two whole numbers.*say so\.$/) },
  ]);
  expect(exported.problems.at(-1).message).toMatch(/Spikes beyond 7σ in gx.*leave them out\.$/);
});

test('a stored problem keeps its kind and its remedy, and its text for older programs', async () => {
  const out = join(scratch(), 'pairs');
  const { problems } = await json('import', fixture('recording-v1-warned/raw.bin'), '--out', out);
  expect(problems).toMatchObject([
    {
      kind: 'decimalMark',
      remedies: [{ set: 'decimal', value: 'comma', flag: '--decimal comma' }],
    },
  ]);
  const { source } = JSON.parse(readFileSync(join(out, 'recording.json'), 'utf8'));
  expect(source.warnings).toEqual([expect.stringContaining(problems[0].message)]);
});

test('a profile from a newer version is refused and left untouched', async () => {
  const text = JSON.stringify({ format: 'sensorbench-profile', version: 99 });
  const profile = scratchFile('new.json', text);
  const { status, stderr } = await run(
    'allan',
    scratchFile('a.csv', imuLog(500)),
    '--profile',
    profile,
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('version 99')]);
  expect(readFileSync(profile, 'utf8')).toBe(text);
});

test("Apache's own reader opens the samples", async (context) => {
  const [log, out] = [imuLog(300), join(scratch(), 'imported')];
  await json('import', scratchFile('log.csv', log), '--out', out);
  const table = readByPyarrow(context, readFileSync(join(out, 'samples.arrows')), 'stream');
  const gz = log
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[6]));
  expect(table['gz (deg/s)']).toEqual(gz);
});

test('samples that were cut at any byte open as a first part of the whole', async () => {
  const folder = scratch();
  cpSync(fixture('recording-v1'), folder, { recursive: true });
  const open = () => readRecording(folder, { ...readManifest(folder), closed: false }, () => {});
  const [whole, file] = [await open(), join(folder, 'samples.arrows')];
  for (let size = statSync(file).size - 1; size > whole.rows * 40; size -= 97) {
    truncateSync(file, size);
    const { rows, values } = await open();
    expect(values).toEqual(whole.values.map((column) => column.slice(0, rows)));
  }
});

test('the published JSON Schema is that of the profile', async () => {
  // `npm test -- --update` rewrites it.
  const schema = `${JSON.stringify(z.toJSONSchema(profileSchema), null, 2)}\n`;
  await expect(schema).toMatchFileSnapshot('../../../docs/profile.schema.json');
});

test('a preset of format 1 reads its frames', async () => {
  const frames = range(50, (i) => Buffer.from([0xaa, i, 131, 0]));
  const file = scratchFile('log.bin', Buffer.concat(frames));
  const { rows, channels } = await json('info', file, '--preset', fixture('preset-v1.json'));
  expect([rows, channels[1].name, channels[1].unit]).toEqual([50, 'turn', 'rad/s']);
  expect(channels[1].mean).toBeCloseTo(Math.PI / 180, 12);
});
