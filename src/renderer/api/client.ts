import type { AppEvent, Bridge, Reply } from '#shared/api/bridge';
import type { CallArguments, CallName, CallResults } from '#shared/api/calls';
import type { StagedFile } from '#shared/api/results';
import { fromFailure } from '#shared/base/problems/input-error';
import { webBridge } from './web-bridge';

/** Electron's preload leaves its bridge on the window. */
const bridge = (window as { sensorbench?: Bridge<File> }).sensorbench ?? webBridge();

async function unwrap<T>(pending: Promise<Reply<T>>): Promise<T> {
  const reply = await pending;
  if ('failure' in reply) throw fromFailure(reply.failure);
  return reply.result;
}

export function call<Name extends CallName>(
  name: Name,
  args: CallArguments<Name>,
): Promise<CallResults[Name]> {
  // Reactive proxies cannot be cloned across the bridge, and both hosts should see the same.
  const plain: unknown = JSON.parse(JSON.stringify(args));
  return unwrap(bridge.call(name, plain)) as Promise<CallResults[Name]>;
}

export function on<Type extends AppEvent['type']>(
  type: Type,
  listener: (event: Extract<AppEvent, { type: Type }>) => void,
): void {
  bridge.onEvent((event) => {
    if (event.type === type) listener(event as Extract<AppEvent, { type: Type }>);
  });
}

/** Runs `load` now and after each reconnection, since events may have been missed in between. */
export function onConnect(load: () => Promise<void>): void {
  // A failure here is a lost connection, which the window already shows.
  const attempt = (): void => void load().catch(() => {});
  attempt();
  on('connection', ({ connected }) => connected && attempt());
}

export function stageFile(file: File): Promise<StagedFile> {
  return unwrap(bridge.stageFile(file));
}

export async function saveStaged({ id, name }: StagedFile): Promise<void> {
  await unwrap(bridge.saveFile({ id, name }));
}
