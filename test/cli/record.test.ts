import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { json, scratch, start } from '../support/cli';
import { openPty } from '../support/pty';
import { range } from '../support/tables';

const line = (i) => `t:${10 * i} value:${i}.5\r\n`;

async function startRecording(context) {
  const [device, out] = [await openPty(context), join(scratch(), 'night')];
  const recorder = start('record', '--port', device.port, '--time', 't:ms', '--out', out, '--json');
  await vi.waitUntil(() => existsSync(join(out, 'recording.json')), { timeout: 30_000 });
  return { device, out, ...recorder };
}

function received(out, text) {
  const raw = join(out, 'raw.bin');
  const whole = () => existsSync(raw) && readFileSync(raw, 'utf8') === text;
  return vi.waitUntil(whole, { timeout: 30_000 });
}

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
    });
  },
);

test('after SIGKILL the recording opens with at most the last second missing', async (context) => {
  const { device, out, child, ended } = await startRecording(context);
  const sentAt = [];
  while (sentAt.length < 370) {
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
});

test('an unplugged port ends the recording with a reason, and keeps its rows', async (context) => {
  const { device, out, ended } = await startRecording(context);
  const text = range(500, line).join('');
  await device.send(text);
  await received(out, text);
  device.unplug();
  const { status, stderr } = await ended;
  expect([status, stderr]).toEqual([1, expect.stringContaining('stopped early')]);
  expect((await json('info', out)).rows).toBe(500);
});

test('the simulated sensor records for its duration', async () => {
  const out = join(scratch(), 'simulated');
  const { rateHz, channels } = await json('record', '--simulate', '--duration', '2s', '--out', out);
  expect(rateHz).toBe(100);
  expect(channels.find(({ name }) => name === 'az').mean).toBeCloseTo(9.85, 1);
});
