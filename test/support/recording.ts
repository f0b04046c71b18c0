import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { scratch, start } from './cli';
import { openPty } from './pty';
import { range } from './tables';

/** Starts the command line on some pseudo-terminals. */
export async function record(context, ports, ...options) {
  const devices = await Promise.all(range(ports, () => openPty(context)));
  const out = join(scratch(), 'night');
  const paths = devices.flatMap(({ port }) => ['--port', port]);
  const recorder = start('record', ...paths, '--out', out, '--json', ...options);
  await vi.waitUntil(() => existsSync(join(out, 'recording.json')), { timeout: 30_000 });
  const stop = async () => (
    recorder.child.kill('SIGINT'),
    JSON.parse((await recorder.ended).stdout)
  );
  return { device: devices[0], devices, out, stop, ...recorder };
}

export function received(folder, sent) {
  const [raw, bytes] = [join(folder, 'raw.bin'), Buffer.from(sent)];
  return vi.waitUntil(() => existsSync(raw) && readFileSync(raw).equals(bytes), {
    timeout: 90_000,
    interval: 100,
  });
}
