import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runBuilt as run, scratch, scratchFile } from '../../support/cli';
import { imuLog } from '../../support/imu-log';
import { range } from '../../support/tables';

function expectRefusal({ status, stdout, stderr }, sentence, expected = 1) {
  expect(stderr).toMatch(sentence);
  expect(stderr.trim()).not.toContain('\n');
  expect([status, stdout]).toEqual([expected, '']);
}

test.each([
  ['an empty file', '', /log\.csv is empty/],
  ['a file of words', 'only\nsome words\n', /log\.csv holds no rows of numbers/],
  ['ten rows', imuLog(10), /10 rows are too few/],
  ['a log with no time', range(500, (i) => `${Math.sin(i)}\n`).join(''), /--rate HZ/],
  ['a binary file', Buffer.from(range(4000, (i) => (i * i) % 251)), /log\.csv/],
  ['a damaged gzip file', gzipSync(imuLog(500)).fill(7, 10, 60), /log\.csv/],
])('%s gets one clear sentence', async (_, contents, sentence) => {
  expectRefusal(await run('allan', scratchFile('log.csv', contents), '--json'), sentence);
});

test('a missing port, file and column are each named', async () => {
  const out = join(scratch(), 'out');
  expectRefusal(
    await run('record', '--port', '/dev/no-such', '--out', out),
    /no port \/dev\/no-such/,
  );
  expectRefusal(await run('info', out), /no such file/);
  const log = scratchFile('log.csv', imuLog(200));
  expectRefusal(await run('allan', log, '--columns', 'gq'), /no column "gq".*"gx"/);
});

test('a wrong call exits with 2', async () => {
  expectRefusal(await run('info', 'x.csv', '--rate', '-5'), /--rate/, 2);
  expectRefusal(await run('export', 'mpu9265', '--format', 'word'), /kalibr/, 2);
});

test('an existing output is overwritten only with --force', async () => {
  const out = scratchFile('imu.yaml', 'mine');
  const call = ['export', 'mpu9265', '--format', 'kalibr', '--out', out];
  expectRefusal(await run(...call), /already exists/);
  expect(readFileSync(out, 'utf8')).toBe('mine');
  await run(...call, '--force');
  expect(readFileSync(out, 'utf8')).toContain('update_rate');
});
