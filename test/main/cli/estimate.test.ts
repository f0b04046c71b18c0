import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, ROOT, run, scratch, scratchFile } from '../../support/cli';
import { imuLog } from '../../support/imu-log';

const MODEL = join(ROOT, 'test/fixtures/model-v1.yaml');
const lines = (file) => readFileSync(file, 'utf8').trim().split('\n');

test('a model file is simulated, estimated and tuned', async () => {
  const [data, out] = ['data.csv', 'out.csv'].map((name) => join(scratch(), name));
  await json('simulate', MODEL, '--duration', '30s', '--seed', 4, '--out', data);
  expect([lines(data)[0], lines(data).length]).toEqual(['t,torque,x,true_angle,true_omega', 1502]);

  const { states, nis, nees, warnings } = await json(
    'estimate',
    MODEL,
    data,
    '--filter',
    'ukf',
    '--smooth',
    '--out',
    out,
  );
  expect([lines(out)[0], lines(out).length, warnings]).toEqual([
    't,angle,angle_std,omega,omega_std',
    1502,
    [],
  ]);
  expect(Number(lines(out).at(-1).split(',')[1])).toBe(states[0].final);
  expect([nis, nees]).toEqual([expect.closeTo(1, 0.7), expect.closeTo(2, 0.3)]);

  const { noises } = await json('tune', MODEL, data, '--only', 'x', '--noise', 'x=0.02');
  expect(noises[0].value / 0.002).toBeCloseTo(1, 1);
});

test('a setup of format 1 runs, and a flag changes it', async () => {
  const setup = join(ROOT, 'test/fixtures/setup-v1.json');
  const { runs, values } = await json(
    'estimate',
    '--setup',
    setup,
    '--process-noise',
    'omega=0.07',
  );
  expect(runs.map(({ label }) => label)).toEqual(['EKF gated', 'PF 200 gated']);
  expect(values.filter(({ source }) => source === 'user').map(({ value }) => value)).toEqual([
    0.07, 0.003,
  ]);
});

test("any channel's measured noise reaches the level model, in the column's own unit", async () => {
  const [log, profile] = [
    scratchFile('log.csv', imuLog(10_000, 100, 1)),
    join(scratch(), 'imu.json'),
  ];
  await json('allan', log, '--profile', profile);
  const { consistency } = await json(
    'estimate',
    'level',
    log,
    '--map',
    'reading=az',
    '--profile',
    profile,
  );
  expect(consistency.verdict).toBe('consistent');
});

test.for([
  [['--filter', 'kf'], /the rate of "omega" is not\..*--filter ekf/],
  [['--filter', 'pf', '--smooth'], /PF has no smoother/],
  [['--set', 'lenght=1'], /no parameter "lenght"\. Did you mean "length"/],
  [['--noise', 'x=-1'], /"x": A noise or deviation cannot be negative/],
  [['--map', 'x=nothing'], /no column "nothing"/],
  [['--scenario', 'nothing'], /no scenario "nothing"/],
  [['--set', 'length=0'], /diverged at t = 0\.02 s: the rate of "omega" is undefined/],
])('%j is refused with a sentence, and nothing is written', async ([options, message]) => {
  const out = join(scratch(), 'out.csv');
  const log = scratchFile('log.csv', 't,torque,x\n0,0,0.1\n0.02,0,0.1\n0.04,0,0.1\n');
  const { status, stderr } = await run('estimate', MODEL, log, '--out', out, ...options);
  expect([status, stderr, existsSync(out)]).toEqual([1, expect.stringMatching(message), false]);
});

test('a missing column is named, with the columns that there are', async () => {
  const { status, stderr } = await run(
    'estimate',
    MODEL,
    scratchFile('log.csv', 't (s),torque,bob (cm)\n0,0,1\n1,0,2\n'),
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/no column for the measurement "x".*"torque".*--map x=bob/);
});
