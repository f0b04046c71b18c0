import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { json, ROOT, run, scratch } from '../../support/cli';
import { needTool } from '../../support/needs';
import { openPty } from '../../support/pty';
import { received, record } from '../../support/recording';
import { range } from '../../support/tables';

const CLI = join(ROOT, 'out/main/cli.js');
afterEach(() => vi.unstubAllEnvs());

async function recorded(context, text, ...options) {
  const { device, out, stop } = await record(context, 1, ...options);
  await device.send(text);
  await received(out, text);
  return stop();
}

test('a cut line and three seconds of banner cost no row and not the header', async (context) => {
  const { device, out, stop } = await record(context, 1);
  const parts = [
    '45,0.7\r\n',
    ...range(6, (i) => `Self test ${i} of 5\r\n`),
    't (ms),gz (deg/s)\r\n',
  ];
  for (const part of parts) await Promise.all([device.send(part), sleep(400)]);
  const rows = range(200, (i) => `${10 * i},${i}.5\r\n`).join('');
  await device.send(rows);
  await received(out, parts.join('') + rows);
  const summary = await stop();
  expect(summary).toMatchObject({
    rows: 200,
    rateHz: 100,
    rejectedLines: 7,
    channels: [{ name: 'gz' }],
  });
  expect(summary.rejectedExamples[0].text).toBe('45,0.7');
});

test('bytes with no line end are blamed on the baud rate, and kept', async (context) => {
  const { device, out, child, output, ended } = await record(context, 1);
  const noise = Buffer.from(range(2e6, (i) => 0x80 + ((i * 37) % 127)));
  await device.send(noise);
  await received(out, noise);
  await expect.poll(() => output.stderr).toContain('baud rate looks wrong');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('raw bytes are in'),
  });
});

test('a wrap, an absurd stamp, a reset and a skipped count are each mended and told', async (context) => {
  const stamp = (i) =>
    i === 400 ? 17 : i < 700 ? (2 ** 32 - 2e6 + 1e4 * i) % 2 ** 32 : 1e4 * (i - 700);
  const lines = range(1000, (i) => `${stamp(i)},${i % 256},${i}.5\n`).toSpliced(500, 5);
  const { rows, rateHz, gaps, warnings } = await recorded(
    context,
    `micros,seq,x\n${lines.join('')}`,
  );
  expect([rows, rateHz, gaps.length]).toEqual([995, 100, 2]);
  expect(gaps[0]).toEqual({ startS: expect.closeTo(5, 6), lengthS: expect.closeTo(0.05, 6) });
  expect(warnings.join()).toMatch(/overflowed 1 time.*started again 1 time.*1 missing or absurd/);
});

test('lines that come in bursts with no clock give their mean rate, and again when parsed again', async (context) => {
  const { device, out, stop } = await record(context, 1);
  const [started, bursts] = [performance.now(), range(80, (i) => `${i}.5,2.5\n`.repeat(8))];
  for (const [i, burst] of bursts.entries()) {
    await sleep(started + 40 * i - performance.now());
    await device.send(burst);
  }
  await received(out, bursts.join(''));
  const first = await stop();
  expect(first.rateHz / 200).toBeCloseTo(1, 0);
  expect(await json('annotate', out, '--reparse')).toEqual(first);
});

test('a port in use and one that is denied each have their own message', async (context) => {
  const { device } = await record(context, 1);
  const busy = await run('record', '--port', device.port, '--out', join(scratch(), 'a'));
  expect([busy.status, busy.stderr]).toEqual([1, expect.stringContaining('is in use')]);

  const { port } = await openPty(context);
  chmodSync(realpathSync(port), 0);
  // Root may open anything, unless it gives that up.
  const modest =
    process.getuid() === 0 ? [needTool(context, 'setpriv'), '--bounding-set=-dac_override'] : [];
  const [command, ...args] = [
    ...modest,
    process.execPath,
    CLI,
    'record',
    '--port',
    port,
    '--duration',
    '1',
    '--out',
    scratch(),
  ];
  expect(spawnSync(command, args, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('dialout'),
  });
});

test.runIf(process.platform === 'linux')(
  'without udevadm the list says that a typed path works',
  () => {
    const printed = execFileSync(process.execPath, [CLI, 'ports', '--json'], {
      env: { PATH: scratch() },
      stdio: 'pipe',
    });
    expect(JSON.parse(printed)).toEqual({
      ports: [],
      problems: [expect.objectContaining({ kind: 'portsUnlisted' })],
      warnings: [expect.stringMatching(/udevadm.*typed path/)],
    });
  },
);

test.runIf(process.platform === 'linux')(
  'the computer is kept awake until the recorder ends, even by a kill',
  async (context) => {
    const log = join(scratch(), 'log');
    vi.stubEnv('INHIBIT_LOG', log);
    const { child } = await record(context, 1);
    const noted = () => existsSync(log) && readFileSync(log, 'utf8');
    await expect.poll(noted).toBe('awake --what=idle:sleep\n');
    child.kill('SIGKILL');
    await expect.poll(noted).toContain('released');
  },
);

test('a text port and a binary one make one recording, with markers and presets', async (context) => {
  const { devices, out, child, stop } = await record(
    context,
    2,
    '--markers',
    '--frame',
    'AA55 le t_ms:u16 ticks:u8',
    '--format-of',
    2,
    '--preset',
    'mpu6050',
    '--preset',
    'encoder:column=ticks,counts=100,wrap=256',
  );
  const sent = [['t (ms),az\n'], []];
  await devices[0].send(sent[0][0]);
  for (const i of range(150)) {
    sent[0].push(`${20 * i},${16_384 + (i % 2 ? 5 : -5)}\n`);
    await devices[0].send(sent[0].at(-1));
    if (i % 2 === 0) {
      sent[1].push(Buffer.from([0xaa, 0x55, (20 * i) % 256, (20 * i) >> 8, (2 * i) % 256]));
      await devices[1].send(sent[1].at(-1));
    }
    if (i === 75) child.stdin.write('=door\n');
    await sleep(20);
  }
  await received(out, sent[0].join(''));
  await received(join(out, 'port2'), Buffer.concat(sent[1]));
  const { rows, channels, markers } = await stop();
  expect(channels.map(({ name, missing }) => [name, rows - missing])).toEqual([
    ['az', 150],
    ['ticks', 75],
    ['speed', 74],
  ]);
  expect([channels[0].mean, channels[2].mean]).toEqual([
    expect.closeTo(9.80665, 6),
    expect.closeTo(2 * Math.PI, 6),
  ]);
  expect(markers).toEqual([{ label: '=door', timeS: expect.closeTo(1.5, 0) }]);
});

test('a recording made in the wrong format is parsed again, and gives a preset', async (context) => {
  const { device, out, child, ended } = await record(context, 1);
  const frames = Buffer.from(range(400, (i) => [0xaa, (10 * i) % 256, (10 * i) >> 8, 131]).flat());
  await device.send(frames);
  await received(out, frames);
  child.kill('SIGINT');
  expect((await ended).status).toBe(1);
  const wrong = await run('annotate', out, '--frame', 'BB le a:u8');
  expect([wrong.status, wrong.stderr]).toEqual([
    1,
    expect.stringContaining('no rows in this format'),
  ]);

  const preset = join(scratch(), 'mine.json');
  const mended = await json(
    'annotate',
    out,
    '--frame',
    'AA le t_ms:u16 gz:u8',
    '--preset',
    'mpu6050',
    '--mark',
    'tap=1.5s',
    '--save-preset',
    preset,
  );
  expect(mended).toMatchObject({ rows: 400, rateHz: 100, markers: [{ label: 'tap', timeS: 1.5 }] });
  expect((await recorded(context, frames, '--preset', preset)).channels).toEqual(mended.channels);
  expect(readFileSync(join(out, 'raw.bin'))).toEqual(frames);
});
