import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, scratch, scratchFile } from '../../support/cli';
import { AZ, expectSamples, GX, load, ROWS } from '../../support/imported';
import { columnsOf, range } from '../../support/tables';
import { zipFile } from '../../support/zip';

const text = (header, row) => `${header}\n${range(ROWS, row).join('\n')}\n`;
const GYRO = text('t (ms),gx', (i) => `${5000 + 10 * i},${GX[i]}`);
const ACCEL = text('time (s),az', (i) => `${5.001 + i / 100},${AZ[i]}`);

test('files of one sensor each are joined by their stamps, and can be parsed again', async () => {
  const out = join(scratch(), 'both');
  await json(
    'import',
    scratchFile('gyro.csv', GYRO),
    scratchFile('accel.csv', ACCEL),
    '--out',
    out,
  );
  expectSamples(await load(out));
  await json('annotate', out, '--reparse');
  expectSamples(await load(out));
});

test('a name that both files have takes the name of its file, and a slower sensor keeps its own samples', async () => {
  const slow = `t (s),gx\n${range(10, (i) => `${5 + i / 20},${i}\n`).join('')}`;
  const columns = columnsOf(
    await load(scratchFile('a.csv', GYRO), { joined: [scratchFile('b.csv', slow)] }),
  );
  expect(columns).toEqual({ 'a gx': GX, 'b gx': range(ROWS, (i) => (i % 5 ? NaN : i / 5)) });
});

test('files with no time are joined row by row, at the rate given', async () => {
  const [first, second] = [
    scratchFile(
      'a',
      text('gx', (i) => GX[i]),
    ),
    scratchFile(
      'b',
      text('az', (i) => AZ[i]),
    ),
  ];
  expectSamples(await load(first, { joined: [second], options: { rateHz: 100 } }));
  await expect(load(first, { joined: [scratchFile('c', 'az\n1\n2\n')] })).rejects.toThrow(
    /row by row/,
  );
});

test('files from different times are refused', async () => {
  const later = scratchFile(
    'later.csv',
    text('t (s),az', (i) => `${900 + i / 100},1`),
  );
  await expect(load(scratchFile('a.csv', GYRO), { joined: [later] })).rejects.toThrow(
    /later starts .* after a ends/,
  );
});

test("the logs in a phone's zip file open together, and other logs are offered", async () => {
  const path = zipFile({
    'Gyroscope.csv': GYRO,
    'Accelerometer.csv': ACCEL,
    'meta/device.csv': 'a,b\n',
  });
  expectSamples(await load(path));
  await expect(load(zipFile({ 'run1.csv': GYRO, 'run2.csv': GYRO }))).rejects.toThrow(
    /run1.csv.*run2.csv/s,
  );
  expectSamples(
    await load(path, { textOptions: { parts: ['Gyroscope.csv', 'Accelerometer.csv'] } }),
  );
});
test("Sensor Logger's files have its units, and the acceleration that includes gravity is taken", async () => {
  const log = (level) =>
    `time,seconds_elapsed,z,y,x\n${range(ROWS, (i) => `${17n * 10n ** 17n + BigInt(1e7 * i)},${i / 100},${level},0.01,${i % 3}\n`).join('')}`;
  const files = {
    'Accelerometer.csv': log(0),
    'TotalAcceleration.csv': log(9.8),
    'Gyroscope.csv': log(0.02),
    'Location.csv': '',
    'Magnetometer.csv': '',
    'Metadata.csv': 'version\n2\n',
  };
  const { channels, timeline } = await load(zipFile(files));
  expect(timeline.rateHz).toBeCloseTo(100);
  expect(
    channels.filter(({ axis }) => axis === 'z').map(({ unit, values }) => [unit, values[0]]),
  ).toEqual([
    ['m/s^2', 9.8],
    ['rad/s', 0.02],
  ]);
  expect((await load(scratchFile('Gyroscope.csv', log(0)))).channels.at(-1).unit).toBe('rad/s');
});
