import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { toDataset } from '#shared/data/reading/to-dataset';
import { analysed, deviceData, deviceText } from '../../../support/analyses';
import { json, scratch, scratchFile, start } from '../../../support/cli';
import { said } from '../../../support/problems';
import { openPty } from '../../../support/pty';
import { columnsOf, datasetOf, parseTable, range, read, worstError } from '../../../support/tables';

test('the stop-time method gives the published b and η', async () => {
  const { friction, voltageCoefficient } = await json(
    'identify',
    'drive',
    '--stop-time',
    0.615,
    '--top-speed',
    '71.471cm/s',
    '--mass',
    0.731,
    '--supply',
    6,
  );
  expect([friction.value, voltageCoefficient.value]).toEqual([
    expect.closeTo(5.9431, 4),
    expect.closeTo(0.707931, 6),
  ]);
});

test('ten attempts through a port give τ and the top speed within 3 %', async (context) => {
  const [device, out, text] = [
    await openPty(context),
    join(scratch(), 'runs'),
    deviceText('fred-runs'),
  ];
  const { child, ended } = start('record', '--port', device.port, '--baud', 9600, '--out', out);
  await vi.waitUntil(() => existsSync(join(out, 'recording.json')), { timeout: 30_000 });
  await device.send(text);
  await vi.waitUntil(
    () => existsSync(join(out, 'raw.bin')) && readFileSync(join(out, 'raw.bin'), 'utf8') === text,
    { timeout: 30_000 },
  );
  child.kill('SIGINT');
  await ended;
  const { timeConstantS, topSpeed, attempts, stopTimeMethod, encoderNoise } = await json(
    'identify',
    'drive',
    out,
  );
  expect(worstError([timeConstantS.value, topSpeed.value], [0.123, 0.71471])).toBeLessThan(0.03);
  expect([attempts.length, stopTimeMethod.timeConstantS < 0.1, encoderNoise]).toEqual([
    10,
    true,
    expect.closeTo(10 / Math.sqrt(6), 6),
  ]);
});

test('τ is within 1.5 % in RMS over many sets of attempts, and its intervals hold', () => {
  const fits = range(30, (seed) => analysed(deviceData('fred-runs', seed), 'drive').timeConstantS);
  expect(
    Math.hypot(...fits.map(({ value }) => value / 0.123 - 1)) / Math.sqrt(fits.length),
  ).toBeLessThan(0.015);
  expect(fits.filter(({ lower, upper }) => lower < 0.123 && 0.123 < upper).length).toBeGreaterThan(
    26,
  );
});

test('any motor log gives τ, the delay, the dead band and the gain curve', () => {
  const gaussian = gaussianSource(1);
  const pwm = range(1200, (k) => [0, 30, 100, 0, 255, 180, -150, 0][Math.floor(k / 150)]);
  let speed = 0;
  const speeds = pwm.map((_, k) => {
    const input = pwm[k - 4] ?? 0;
    speed +=
      (Math.sign(input) * 0.004 * Math.max(0, Math.abs(input) - 40) - speed) *
      (1 - Math.exp(-0.01 / 0.2));
    return speed + 0.005 * gaussian();
  });
  const found = analysed(datasetOf({ pwm, 'speed (m/s)': speeds }, 100), 'drive', {
    mass: 2,
    supply: 12,
  });
  const values = [
    found.timeConstantS,
    found.delayS,
    found.topSpeed,
    found.friction,
    found.voltageCoefficient,
  ].map(({ value }) => value);
  expect(worstError([...values, found.deadBand], [0.2, 0.03, 0.86, 10, 8.6 / 12, 40])).toBeLessThan(
    0.03,
  );
});

test('a run that never moves is refused', () => {
  const gaussian = gaussianSource(2);
  for (const speed of [range(100, () => 0), range(100, gaussian)]) {
    expect(() => analysed(datasetOf({ pwm: range(100, () => 200), speed }, 50), 'drive')).toThrow(
      /never moves.*Check the power and the encoder/,
    );
  }
});

test('every message of the link is read, and a broken one is counted and never joined to the next', () => {
  const estimate = (input) =>
    `BDT 1.0 ESTIMATE\nInput:${input}\nMeasures:50.5,-20\nState:50,-19\nCovariance:0.02,0.01\nStatus:3\n`;
  const text = [
    'State:1,2\n',
    estimate(1),
    'BDT 1.0 INFO\nCustom distance:10\nBDT 1.0 MATRIX\n1,2\n3,4\n',
    estimate(2).replace('State:50,-19\n', ''),
    estimate(3),
    'BDT 1.0 DATA\nInput:4\n',
    estimate(5),
  ].join('');
  const dataset = read(text);
  expect(columnsOf(dataset)).toMatchObject({
    pwm: [1, 3, 5],
    distance: [50.5, 50.5, 50.5],
    onboard_velocity_variance: [0.01, 0.01, 0.01],
    target: [NaN, 10, 10],
  });
  expect(dataset.rejected.count).toBe(3);
});

test('the link gives the same rows however its bytes are split', () => {
  const text = deviceText('fred-runs', 1, 6) + deviceText('fred', 1, 2);
  fc.assert(
    fc.property(fc.array(fc.nat(text.length), { maxLength: 30 }), (cuts) => {
      const pieces = [0, ...cuts.sort((a, b) => a - b)].map((from, i, all) =>
        text.slice(from, all[i + 1]),
      );
      expect(columnsOf(toDataset(parseTable(pieces)))).toEqual(columnsOf(read(text)));
    }),
  );
});

test.each([
  (status) => status,
  (status) => ['Setup', 'Idle', 'Input max', 'Input 0', 'Stop'][status],
])("attempts in FRED's CSV form give what the link does (%#)", (write) => {
  const link = deviceData('fred-runs');
  const { attempt, currentTime, distance, speed, stopTime, status } = columnsOf(link);
  const rows = attempt.map((number, k) =>
    [number, currentTime[k], distance[k], speed[k], stopTime[k] || '', write(status[k])].join(),
  );
  const dataset = read(`attempt,currentTime,distance,speed,stopTime,status\n${rows.join('\n')}\n`);
  expect([said(dataset.problems), analysed(dataset, 'drive').figures]).toEqual([
    [],
    analysed(link, 'drive').figures,
  ]);
});

test("a log in FRED's CSV form has names and units, and is written back as it was", async () => {
  const rows = range(
    40,
    (k) =>
      `${1_700_000_000_000 + 100 * k},-150,${200 - k},-40,${199.5 - k},-41,0.02,0.01,10,Explore\n`,
  );
  const text = `created_at,field1,field2,field3,field4,field5,field6,field7,field8,status\n${rows.join('')}`;
  const [file, out] = [scratchFile('log.csv', text), join(scratch(), 'again.csv')];
  const { channels, rateHz } = await json('convert', file, '--fred', '--out', out);
  expect([rateHz, channels[1].name, channels[1].max, readFileSync(out, 'utf8')]).toEqual([
    10,
    'distance',
    2,
    text,
  ]);
});
