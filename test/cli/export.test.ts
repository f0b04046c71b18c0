import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { kalibr } from '#shared/exporters/kalibr';
import { MPU_9265 } from '#shared/profile/built-in';
import { json, run, scratch, scratchFile } from '../support/cli';
import { FED, imuLines, imuLog } from '../support/imu-log';

test('Kalibr gets the worst axis, a marked bound, and floats that YAML 1.1 reads', async () => {
  const { stdout } = await run('export', 'mpu9265', '--format', 'kalibr');
  expect(parse(stdout, { version: '1.1' })).toEqual({
    accelerometer_noise_density: 2e-3,
    accelerometer_random_walk: 3.7e-5,
    gyroscope_noise_density: 9.79e-5,
    gyroscope_random_walk: 5.42e-6,
    rostopic: '/imu0',
    update_rate: 100,
  });
  expect(stdout).toMatch(/upper bound\naccelerometer_random_walk: 3\.700000e-05\n/);
  expect(stdout).toContain('update_rate: 100.0\n');
});

test("a user's text stays text, and inflation is stated", () => {
  const hostile = 'a: 1\nupdate_rate: 7 # "x"';
  const { text } = kalibr.write({ ...MPU_9265, name: hostile }, { rostopic: hostile, inflate: 10 });
  expect(parse(text)).toMatchObject({
    rostopic: hostile,
    update_rate: 100,
    gyroscope_noise_density: 9.79e-4,
  });
  expect(text).toContain('inflated 10 times');
});

test('a profile is updated, not replaced', async () => {
  const [log, profile] = [scratchFile('log.csv', imuLog(20_000)), join(scratch(), 'rig.json')];
  await json('allan', log, '--columns', 'g*', '--profile', profile);
  expect((await run('export', profile, '--format', 'kalibr')).stderr).toContain('no accelerometer');
  await json('allan', log, '--columns', 'a*', '--profile', profile);
  const { text } = await json('export', profile, '--format', 'json');
  expect(
    JSON.parse(text)
      .noise.map(({ name }) => name)
      .join(),
  ).toBe('gx,gy,gz,ax,ay,az');
});

test('unknown units are refused until they are given', async () => {
  const [log, profile] = [
    scratchFile('log', imuLines(20_000).join('\n')),
    join(scratch(), 'p.json'),
  ];
  const call = [
    'allan',
    log,
    '--names',
    't,ax,ay,az,gx,gy,gz',
    '--time',
    't:ms',
    '--profile',
    profile,
  ];
  await json(...call);
  const refused = await run('export', profile, '--format', 'kalibr');
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('--unit')]);
  await json(...call, '--unit', 'a*=g', '--unit', 'g*=deg/s');
  const { text } = await json('export', profile, '--format', 'kalibr');
  expect(parse(text).gyroscope_noise_density / FED.gyro.white).toBeCloseTo(1, 1);
});
