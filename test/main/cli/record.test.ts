import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { json, scratch } from '../../support/cli';
import { needTool } from '../../support/needs';
import { openPty } from '../../support/pty';
import { received, record } from '../../support/recording';
import { range } from '../../support/tables';

const line = (i) => `t:${10 * i} value:${i}.5\r\n`;

const startRecording = (context, ...options) => record(context, 1, '--time', 't:ms', ...options);

test.for(['SIGINT', 'SIGTERM'])(
  '%s ends a recording with every row and byte',
  async (signal, context) => {
    const { device, out, child, ended } = await startRecording(context);
    const text = `Booting\r\n${range(5000, line).join('')}`;
    await device.send(text);
    await received(out, text);
    child.kill(signal);
    const { status, stdout } = await ended;
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      rows: 5000,
      rateHz: 100,
      rejectedLines: 1,
      gaps: [],
      problems: [{ kind: 'rejectedLines' }],
    });
  },
);

test('twenty SIGKILLs at random moments each lose at most the last second', async (context) => {
  async function killAfter(lines) {
    const { device, out, child, ended } = await startRecording(context);
    const sentAt = [];
    while (sentAt.length < lines) {
      await device.send(line(sentAt.length));
      sentAt.push(performance.now());
      await sleep(10);
    }
    child.kill('SIGKILL');
    const due = sentAt.filter((time) => time < performance.now() - 1000).length;
    await ended;
    const { rows, channels } = await json('info', out);
    expect(rows).toBeGreaterThanOrEqual(due);
    expect(channels[0]).toMatchObject({ min: 0.5, max: rows - 0.5, missing: 0 });
  }
  const moments = fc.sample(fc.integer({ min: 120, max: 300 }), { numRuns: 20, seed: 1 });
  while (moments.length > 0) await Promise.all(moments.splice(0, 4).map(killAfter));
});

test('a disk that takes no more stops the recording, with all before it readable', async (context) => {
  const prlimit = needTool(context, 'prlimit');
  const { device, out, child, ended } = await startRecording(context);
  execFileSync(prlimit, ['--pid', String(child.pid), '--fsize=200000']);
  const first = range(3000, line).join('');
  await device.send(first);
  await received(out, first);
  await sleep(1000);
  void device.send(range(20_000, (i) => line(3000 + i)).join(''));
  const { status, stderr } = await ended;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/stopped early.*the disk allows/)]);
  const { rows, channels } = await json('info', out);
  expect(rows).toBeGreaterThanOrEqual(3000);
  expect(channels[0]).toMatchObject({ min: 0.5, max: rows - 0.5, missing: 0 });
});

test('lines are sent once the device is up', async (context) => {
  const { device } = await startRecording(context, '--send', 'rate 100', 'go');
  await device.send('Ready\n');
  await expect.poll(device.heard, { timeout: 30_000 }).toBe('rate 100\ngo\n');
});

test('twenty unplugs under load give one recording with twenty gaps and no invented sample', async (context) => {
  const started = await startRecording(context);
  const { out, child, ended } = started;
  let { device } = started;
  const raw = () =>
    existsSync(join(out, 'raw.bin')) ? readFileSync(join(out, 'raw.bin'), 'utf8') : '';
  // The board starts its clock again each time, and both of its outer lines are cut within a number.
  const sample = (stretch, i) => `${10 * i},${1e6 * stretch + i}.5\n`;
  for (let stretch = 0; stretch <= 20; stretch++) {
    const lines = range(3000, (i) => sample(stretch, i)).join('');
    await device.send(`${stretch === 0 ? 't,value\n' : '0,7.5\n'}${lines}30000,9`);
    await vi.waitUntil(() => raw().includes(`${sample(stretch, 2999)}30000,9`), {
      timeout: 30_000,
    });
    if (stretch === 20) break;
    await device.unplug();
    device = await openPty(context, device.port);
    await vi.waitUntil(() => raw().endsWith('[unplugged]'), { timeout: 30_000 });
  }
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  const { rows, rateHz, gaps, channels } = JSON.parse(stdout);
  expect([status, rows, rateHz, gaps.length]).toEqual([0, 63_000, 100, 20]);
  expect(channels[0].mean).toBeCloseTo(1e7 + 1500, 3);
  expect((await json('info', join(out, 'raw.bin'))).rows).toBeLessThanOrEqual(63_001);
});

test('a port that never comes back is said to be gone, and the recording keeps its rows', async (context) => {
  const { device, out, child, output, ended } = await startRecording(context);
  const text = range(500, line).join('');
  await device.send(text);
  await received(out, text);
  await device.unplug();
  await vi.waitUntil(() => output.stderr.includes('Plug it in again'), { timeout: 30_000 });
  child.kill('SIGINT');
  const { rows, warnings } = JSON.parse((await ended).stdout);
  expect([rows, warnings.join()]).toEqual([500, expect.stringContaining('did not come back')]);
});

test('the simulated sensor records for its duration', async () => {
  const out = join(scratch(), 'simulated');
  const { rateHz, channels } = await json('record', '--simulate', '--duration', '2s', '--out', out);
  expect(rateHz).toBe(100);
  expect(channels.find(({ name }) => name === 'az').mean).toBeCloseTo(9.85, 1);
});
