import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { json, scratchFile } from './cli';
import { once } from './once';
import { range } from './tables';

export const HOSTILE = `a"b'c */ /* \\n<script>alert(1)</script> =1+1 ??/\ncoding: x\r\u2028%{ \\`;

/** A profile with every kind of result, made from the simulated devices as a user would, and what each command printed. */
export const tourOfAnalyses = () => once('analyses', tour);

export const fullProfile = async () => (await tourOfAnalyses()).profile;

async function tour(folder) {
  const file = join(folder, 'rig.json');
  const results = [];
  const run = async (...args) => {
    const words = args.slice(0, ['calibrate', 'identify'].includes(args[0]) ? 2 : 1);
    results.push([words.join(' '), await json(...args)]);
  };
  const from = async (device) => (
    await run('example', '--device', device, '--out', join(folder, device)),
    join(folder, device)
  );
  const store = (...args) => run(...args, '--profile', file);
  const turned = await from('turned-imu');
  await store('allan', await from('imu'));
  for (const sensor of ['accel', 'gyro', 'mag']) await store('calibrate', sensor, turned);
  await store(
    'calibrate',
    'thermal',
    await from('warming-imu'),
    '--temperature',
    'temp*',
    '--columns',
    'gx',
  );
  const divider = ['--supply', 5, '--fixed', '10k', '--across', 'flex'];
  await store(
    'calibrate',
    'flex',
    await from('flex-rig'),
    '--angle',
    'angle',
    '--voltage',
    'voltage',
    ...divider,
  );
  const rows = range(
    21,
    (i) => `${i},${(0.1 + 0.2 * i + 0.004 * i * i + 0.003 * Math.sin(7 * i)).toFixed(4)}\n`,
  );
  const table = scratchFile('load-cell.csv', `load (N),bridge (V)\n${rows.join('')}`);
  await store('calibrate', 'curve', table, '--x', 'load', '--y', 'bridge', '--degree', 2);
  await store('bode', await from('flex-sweep'), '--input', 'angle', '--output', 'voltage');
  await store('identify', 'drive', await from('fred-runs'), '--mass', 0.731, '--supply', 6);
  await store('steady-state', 'fred', '--save', file);
  const profile = JSON.parse(readFileSync(file, 'utf8'));
  await store(
    'calibrate',
    'rezero',
    scratchFile('held.csv', `voltage (V)\n${'3.7\n'.repeat(50)}`),
    '--at',
    '60deg',
  );
  return { profile, results };
}

/** The same profile with hostile text wherever a user can put some. */
export function withHostileText(profile) {
  const OWN = [
    'name',
    'notes',
    'output',
    'channel',
    'model',
    'method',
    'label',
    'title',
    'rawUnit',
    'message',
  ];
  return JSON.parse(JSON.stringify(profile), (key, value) => {
    if (OWN.includes(key) && typeof value === 'string') return `${value}${HOSTILE}`;
    return ['channels', 'warnings'].includes(key) && Array.isArray(value)
      ? value.map(() => HOSTILE)
      : value;
  });
}
