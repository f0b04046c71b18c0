import { setTimeout } from 'node:timers/promises';
import { InputError } from '#shared/base/problems/input-error';
import type { ByteListener, ByteSource } from './byte-source';

const [LEAST_WAIT_MS, MOST_WAIT_MS] = [200, 2000];
/** Listing the ports can be slow, and waiting must not keep a core busy. */
const WAIT_PER_TRY = 20;

/** A device that is opened again whenever it is lost. `reopen` gives null or fails for as long as it is away. */
export function reconnecting(
  first: ByteSource,
  reopen: () => Promise<ByteSource | null>,
): ByteSource {
  let current: ByteSource | null = first;
  let searching = Promise.resolve();
  let closed = false;

  async function search(lost: ByteSource, listener: ByteListener): Promise<void> {
    await lost.close();
    for (let waitMs = LEAST_WAIT_MS; !current && !closed;) {
      await setTimeout(Math.min(MOST_WAIT_MS, Math.max(LEAST_WAIT_MS, waitMs)));
      const started = performance.now();
      current = await reopen().catch(() => null);
      waitMs = WAIT_PER_TRY * (performance.now() - started);
    }
    if (!current || closed) return;
    listener.onBack();
    follow(current, listener);
  }

  function follow(source: ByteSource, listener: ByteListener): void {
    source.listen({
      ...listener,
      onData: (bytes) => source === current && listener.onData(bytes),
      onLost(reason) {
        if (source !== current || closed) return;
        current = null;
        listener.onAway(reason);
        searching = search(source, listener);
      },
    });
  }

  return {
    capture: first.capture,
    listen: (listener) => follow(first, listener),
    send(line) {
      if (!current)
        throw new InputError('unplugged', 'The device is unplugged, so the line was not sent.');
      current.send(line);
    },
    async close() {
      closed = true;
      await searching;
      await current?.close();
    },
  };
}
