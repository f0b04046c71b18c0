import { expect, test } from 'vitest';
import { summarise } from '#shared/data/summary/summary';
import { toDataset } from '#shared/data/reading/to-dataset';
import { parserFor } from '#shared/data/stream/parser-for';
import { TableBuilder } from '#shared/data/table/table-builder';
import { scratchFile } from '../../../support/cli';
import { nmeaLog, witMotionBytes } from '../../../support/device-logs';
import { load } from '../../../support/imported';
import { columnsOf, range, read } from '../../../support/tables';

test('NMEA gives degrees with their signs, past midnight, and nothing without a fix', () => {
  const dataset = read(nmeaLog(40).replace('000001.00,A,4530', '000001.00,A,4531'));
  const { latitude, longitude, speed, altitude } = columnsOf(dataset);
  expect([latitude[9], longitude[9], speed[9], altitude[9]]).toEqual([
    45.5,
    -73.25,
    expect.closeTo(5.144, 3),
    50.5,
  ]);
  expect([latitude[0], dataset.rows, dataset.rejected.count, dataset.timeline.rateHz]).toEqual([
    NaN,
    40,
    1,
    2,
  ]);
});

test("Teleplot's points are put in the order of their stamps", () => {
  const batch = (name, k, sign) =>
    `>${name}:${range(5, (i) => `${10 * (5 * k + i)}:${sign * (5 * k + i + 1)}`).join(';')}§V\n`;
  const dataset = read(range(20, (k) => batch('a', k, 1) + batch('b', k, -1)).join(''));
  expect(columnsOf(dataset)).toEqual({ a: range(100, (i) => i + 1), b: range(100, (i) => -i - 1) });
  expect(dataset.timeline.rateHz).toBe(100);
});

test("WitMotion's frames are recognised in a file and at a port, in their units", async () => {
  const bytes = witMotionBytes(30);
  const builder = new TableBuilder();
  const parser = parserFor(builder, {});
  for (let at = 0; at < bytes.length; at += 7) parser.push(bytes.subarray(at, at + 7));
  parser.end();
  const fromPort = toDataset(builder.table(parser.source, parser.rejected));
  for (const dataset of [fromPort, await load(scratchFile('log', bytes))]) {
    const means = Object.fromEntries(
      summarise(dataset).channels.map(({ name, mean }) => [name, mean]),
    );
    expect(means).toMatchObject({
      az: 9.80665,
      temperature: 25,
      gx: expect.closeTo(0.0085, 4),
      yaw: expect.closeTo(Math.PI / 2),
    });
    expect([dataset.rows, dataset.channels.length]).toEqual([30, 10]);
  }
});

test("`rostopic echo -p` has ROS's units and the sensor's own stamps", () => {
  const header =
    '%time,field.header.stamp,field.header.frame_id,field.angular_velocity.x,field.angular_velocity_covariance0';
  const { channels, timeline } = read(
    `${header}\n${range(50, (i) => `${5e9 + 1e7 * i + 3e6 * (i % 3)},${5e9 + 1e7 * i},imu,0.${i},0.0\n`).join('')}`,
  );
  expect([timeline.rateHz, timeline.jitter]).toEqual([100, expect.closeTo(0)]);
  expect(channels.map(({ quantity, unit }) => [quantity, unit])).toEqual([
    ['time', 'ns'],
    ['angularRate', 'rad/s'],
    [null, null],
  ]);
});
