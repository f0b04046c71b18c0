import { expect, test } from 'vitest';
import { summarise } from '#shared/data/summary/summary';
import { scratchFile } from '../../support/cli';
import { ARDUPILOT_LOG, ulogBytes } from '../../support/device-logs';
import { expectSamples, GX, load } from '../../support/imported';
import { columnsOf } from '../../support/tables';

const topic = (name) => ({ textOptions: { parts: [name] } });

test("a ULog gives its IMU in PX4's units, and any other topic that is asked for", async () => {
  const path = scratchFile('log', ulogBytes());
  const dataset = await load(path);
  expectSamples(dataset);
  expect([dataset.channels[0].unit, dataset.problems[0].remedies]).toEqual([
    'rad/s',
    [{ set: 'topic', choices: ['cpuload'] }],
  ]);
  expect(summarise(await load(path, topic('cpuload')))).toMatchObject({
    rateHz: 10,
    channels: [{ mean: 0.5 }],
  });
});

test("an ArduPilot log keeps its two IMUs apart, and each sensor's rate", async () => {
  const path = scratchFile('log', ARDUPILOT_LOG);
  const dataset = await load(path);
  expect(summarise(dataset).channels.map(({ name, unit, rateHz }) => [name, unit, rateHz])).toEqual(
    [
      ['GyrX', 'rad/s', 100],
      ['AccZ', 'm/s^2', 100],
      ['GH status', null, 100],
      ['Press', 'Pa', 20],
    ],
  );
  expect(columnsOf(dataset).GyrX).toEqual(GX);
  expect(columnsOf(await load(path, topic('IMU.1'))).GyrX).toEqual(GX.map((value) => 0 - value));
});
