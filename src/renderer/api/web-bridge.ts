import type { AppEvent, Bridge, Reply } from '#shared/api/bridge';
import type { StagedFile } from '#shared/api/results';
import { InputError, toFailure, type Failure } from '#shared/base/problems/input-error';
import { download } from './download';

type Message = { id: number; reply: Reply } | { event: AppEvent };

const RECONNECT_MS = 1000;
const lost = (message: string): { failure: Failure } => ({
  failure: toFailure(new InputError('disconnected', message)),
});
const DISCONNECTED = lost(
  'The connection to Sensorbench was lost. Check that it is still running.',
);

/** The bridge of a page that the web host served. It reconnects for as long as the page lives. */
export function webBridge(): Bridge<File> {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const address = (path: string, query: Record<string, string> = {}): string =>
    `${path}?${new URLSearchParams({ ...query, token })}`;
  const listeners: ((event: AppEvent) => void)[] = [];
  const emit = (event: AppEvent): void => listeners.forEach((listener) => listener(event));
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;
  let opening = connect();

  function connect(): Promise<WebSocket | null> {
    const socket = new WebSocket(`ws://${location.host}${address('/socket')}`);
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      const message = JSON.parse(data) as Message;
      if ('event' in message) return emit(message.event);
      waiting.get(message.id)?.(message.reply);
      waiting.delete(message.id);
    };
    return new Promise((resolve) => {
      socket.onopen = () => {
        resolve(socket);
        emit({ type: 'connection', connected: true });
      };
      socket.onclose = () => {
        resolve(null);
        waiting.forEach((answer) => answer(DISCONNECTED));
        waiting.clear();
        emit({ type: 'connection', connected: false });
        setTimeout(() => (opening = connect()), RECONNECT_MS);
      };
    });
  }

  return {
    onEvent: (listener) => void listeners.push(listener),

    async call(name, args) {
      const socket = await opening;
      if (socket?.readyState !== WebSocket.OPEN) return DISCONNECTED;
      const id = ++lastId;
      socket.send(JSON.stringify({ id, name, args }));
      return new Promise((resolve) => waiting.set(id, resolve));
    },

    stageFile: (file) =>
      fetch(address('/upload', { name: file.name }), { method: 'PUT', body: file })
        .then((response) => response.json() as Promise<Reply<StagedFile>>)
        .catch(() =>
          lost(
            `${file.name} could not be sent. Check that it is a file, and that Sensorbench is still running.`,
          ),
        ),

    async saveFile({ id, name }) {
      download(address('/download', { id }), name);
      return { result: null };
    },
  };
}
