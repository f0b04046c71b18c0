import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratch } from './cli';
import { needTool } from './needs';

/** A pseudo-terminal at `port`, with the test as the device at its other end. */
export async function openPty(context) {
  const socat = needTool(context, 'socat');
  const port = join(scratch(), 'tty');
  const child = spawn(socat, ['-u', 'STDIN', `PTY,link=${port},raw,echo=0`]);
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  await vi.waitUntil(() => existsSync(port), { timeout: 10_000 });
  return {
    port,
    send: (text) => new Promise((resolve) => child.stdin.write(text, resolve)),
    unplug: () => child.kill(),
  };
}
