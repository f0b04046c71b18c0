import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratch } from './cli';
import { needTool } from './needs';

/** A pseudo-terminal at `port`, with the test as the device at its other end. */
export async function openPty(context, port = join(scratch(), 'tty')) {
  const socat = needTool(context, 'socat');
  const child = spawn(socat, ['STDIO', `PTY,link=${port},raw,echo=0`]);
  const gone = once(child, 'close');
  let heard = '';
  child.stdout.on('data', (bytes) => (heard += bytes));
  child.stdin.on('error', () => {});
  // SIGTERM has socat remove its link, which would otherwise lead to the next pty that opens.
  const unplug = () => (child.kill(), gone);
  onTestFinished(unplug);
  await vi.waitUntil(() => existsSync(port), { timeout: 10_000 });
  return {
    port,
    send: (text) => new Promise((resolve) => child.stdin.write(text, resolve)),
    heard: () => heard,
    unplug,
  };
}
