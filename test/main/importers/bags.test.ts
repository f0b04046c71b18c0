import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '@foxglove/rosmsg';
import { ros2humble } from '@foxglove/rosmsg-msgs-common';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import { McapIndexedReader, McapWriter, TempBuffer } from '@mcap/core';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from 'vitest';
import { rosFormat } from '#main/importers/ros/messages';
import { json, scratch, scratchFile } from '../../support/cli';
import { AZ, expectSamples, GX, load, ROWS } from '../../support/imported';
import { refusalOf, said } from '../../support/problems';
import { columnsOf, range } from '../../support/tables';
import { readByPyarrow } from '../../support/tools';

const START_S = 1_700_000_000;
const PARTS = [
  'sensor_msgs/Imu',
  'std_msgs/Header',
  'builtin_interfaces/Time',
  'geometry_msgs/Quaternion',
  'geometry_msgs/Vector3',
];
const imu = new MessageWriter(PARTS.flatMap((name) => ros2humble[name] ?? []));
const none = range(9, () => 0);

/** Each is logged a little late, and unevenly so, unless its own stamp is zero. */
const messages = (stamped = true, factor = 1) =>
  range(ROWS, (i) => ({
    logTime: BigInt(START_S) * 10n ** 9n + BigInt(1e7 * i + (stamped ? 3e6 * (i % 3) : 0)),
    data: imu.writeMessage({
      header: {
        stamp: stamped
          ? { sec: START_S, nanosec: 1e7 * i, nsec: 1e7 * i }
          : { sec: 0, nanosec: 0, nsec: 0 },
        frame_id: 'imu',
      },
      orientation: { x: 0, y: 0, z: 0, w: 1 },
      angular_velocity: { x: factor * GX[i], y: 0, z: 0 },
      linear_acceleration: { x: 0, y: 0, z: AZ[i] },
      orientation_covariance: none,
      angular_velocity_covariance: none,
      linear_acceleration_covariance: none,
    }),
  }));

async function mcapOf(topics, name = 'sensor_msgs/msg/Imu', definition = '') {
  const buffer = new TempBuffer();
  const writer = new McapWriter({ writable: buffer, chunkSize: 2000 });
  await writer.start({ profile: 'ros2', library: 'test' });
  const schemaId = await writer.registerSchema({
    name,
    encoding: 'ros2msg',
    data: Buffer.from(definition),
  });
  for (const [topic, own] of Object.entries(topics)) {
    const channelId = await writer.registerChannel({
      topic,
      schemaId,
      messageEncoding: 'cdr',
      metadata: new Map(),
    });
    for (const message of own)
      await writer.addMessage({ channelId, sequence: 0, publishTime: 0n, ...message });
  }
  await writer.end();
  return buffer.get();
}

test("an MCAP file is timed by its header stamps, or by the bag's where those are zero", async () => {
  const stamped = await load(scratchFile('a', await mcapOf({ '/imu': messages() })));
  const unstamped = await load(scratchFile('b', await mcapOf({ '/imu': messages(false) })));
  [stamped, unstamped].forEach(expectSamples);
  expect(stamped.channels.find(({ name }) => name === 'gx').unit).toBe('rad/s');
  expect([said(stamped.problems), said(unstamped.problems).join()]).toEqual([
    [],
    expect.stringContaining('are zero'),
  ]);
});

test('a message of any type that a bag defines gives its numbers', async () => {
  const definition = `float64 gx\nstring note\nArm arm\n${'='.repeat(80)}\nMSG: rig/Arm\nint16[] counts\n`;
  const writer = new MessageWriter(parse(definition, { ros2: true }));
  const own = messages(false).map(({ logTime }, i) => ({
    logTime,
    data: writer.writeMessage({ gx: GX[i], note: 'a', arm: { counts: [i, -3] } }),
  }));
  const dataset = await load(
    scratchFile('a', await mcapOf({ '/rig': own }, 'rig/msg/State', definition)),
  );
  expect(columnsOf(dataset)).toEqual({
    gx: GX,
    'arm.counts[0]': range(ROWS),
    'arm.counts[1]': range(ROWS, () => -3),
  });
  expect(dataset.timeline.rateHz).toBe(100);
});

test('a standard message needs no definition, and has its units', () => {
  const parts = [
    'sensor_msgs/NavSatFix',
    'sensor_msgs/NavSatStatus',
    'std_msgs/Header',
    'builtin_interfaces/Time',
  ];
  const bytes = new MessageWriter(parts.flatMap((name) => ros2humble[name] ?? [])).writeMessage({
    latitude: 45.5,
    altitude: 50,
  });
  const fields = {};
  rosFormat('sensor_msgs/msg/NavSatFix', 'cdr').decode(
    bytes,
    (header, value) => (fields[header] = value),
  );
  expect(fields).toMatchObject({ 'latitude (deg)': 45.5, 'altitude (m)': 50 });
});

test.each([
  ['code in a name', 'float64 a;process.exit(1);b'],
  ['itself within itself', `Loop a\n${'='.repeat(80)}\nMSG: rig/Loop\nLoop b`],
  ['a list of nothing', `None[] a\n${'='.repeat(80)}\nMSG: rig/None\n`],
])('a definition with %s is not used', (_, definition) => {
  expect(rosFormat('rig/State', 'ros1', definition)).toBeNull();
  expect(rosFormat('rig/State', 'ros1', 'float64 a')).not.toBeNull();
});

test('of two IMUs one must be chosen', async () => {
  const path = scratchFile(
    'two.mcap',
    await mcapOf({ '/left': messages(true, 2), '/right': messages() }),
  );
  expect(said([await refusalOf(() => load(path))])[0]).toMatch(/left.*right.*--topic/s);
  const { channels } = await json('info', path, '--topic', '/right');
  expect(channels[0].max).toBe(GX.at(-1));
});

test('an MCAP file whose recorder was killed gives what it holds, and says so', async () => {
  const bytes = await mcapOf({ '/imu': messages() });
  const dataset = await load(scratchFile('cut.mcap', bytes.subarray(0, bytes.length / 2)));
  expect(dataset.rows).toBeGreaterThan(10);
  expect(columnsOf(dataset).gx).toEqual(GX.slice(0, dataset.rows));
  expect(said(dataset.problems).join()).toContain('ends early');
});

test('a ROS 2 bag opens by its folder', async () => {
  const folder = scratch();
  const database = new sqlite.Database(join(folder, 'bag_0.db3'));
  database.exec(`CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);
    CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
    INSERT INTO topics VALUES (1, '/imu', 'sensor_msgs/msg/Imu', 'cdr'), (2, '/rosout', 'rcl_interfaces/msg/Log', 'cdr')`);
  for (const { logTime, data } of messages())
    database.run('INSERT INTO messages VALUES (NULL, 1, ?, ?)', [logTime, data]);
  database.close();
  expectSamples(await load(folder));
});

const LOG = `t (s),gx (deg/s),az (g)\n${range(ROWS, (i) => `${START_S + i / 100},${GX[i]},${AZ[i]}\n`).join('')}`;

async function converted(extension) {
  const out = join(scratch(), `log.${extension}`);
  await json('convert', scratchFile('log.csv', LOG), '--out', out);
  const again = await load(out);
  expectSamples(again);
  expect(again.channels.map(({ unit }) => unit)).toEqual(['deg/s', 'g']);
  return readFileSync(out);
}

test('converted MCAP is indexed JSON with a schema and true dates, and opens here again', async () => {
  const reader = await McapIndexedReader.Initialize({
    readable: new TempBuffer(await converted('mcap')),
  });
  const read = [];
  for await (const { logTime, data } of reader.readMessages({ validateCrcs: true }))
    read.push([Number(logTime / 1000n) / 1e6, JSON.parse(Buffer.from(data))]);
  expect(read).toEqual(
    range(ROWS, (i) => [expect.closeTo(START_S + i / 100, 5), { gx: GX[i], az: AZ[i] }]),
  );
  expect([...reader.schemasById.values()][0].encoding).toBe('jsonschema');
});

test("converted Arrow is read by Apache's library, and opens here again", async (context) => {
  expect(readByPyarrow(context, await converted('arrow'), 'file')['gx (deg/s)']).toEqual(GX);
});
