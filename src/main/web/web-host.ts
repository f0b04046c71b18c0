import { once } from 'node:events';
import { createServer, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { InputError, messageOf } from '#shared/base/problems/input-error';
import { errorCode } from '../files/file-errors';
import type { Service } from '../service/service';
import { Access } from './access';
import { route, sendText } from './routes';

const MOST_MESSAGE_BYTES = 4e6;
/** A page that has fallen this far behind gets no live plots until it catches up. */
const MOST_BACKLOG_BYTES = 1e6;

export interface WebHost {
  address: string;
  close(): void;
}

function serveCalls(socket: WebSocket, service: Service): void {
  socket.on('error', () => socket.terminate());
  socket.on('message', (data) => {
    try {
      const { id, name, args } = JSON.parse(String(data)) as Record<string, unknown>;
      void service.call(name, args).then((reply) => socket.send(JSON.stringify({ id, reply })));
    } catch {
      socket.close(1007, 'Not a call');
    }
  });
}

/** Serves the renderer and the service on loopback. Port 0 takes any free one. */
export async function startWebHost(service: Service, port: number): Promise<WebHost> {
  const access = new Access();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  // An upload through a slow tunnel may take longer than Node's five minutes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    const refusal = access.refusal(request);
    if (refusal) return sendText(response, refusal.status, refusal.message);
    route(request, response, service.staging, access.cookie).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else sendText(response, 404, messageOf(error));
    });
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const status =
      access.refusal(request)?.status ?? (request.url?.startsWith('/socket?') ? null : 404);
    if (status)
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`);
    else sockets.handleUpgrade(request, socket, head, (client) => serveCalls(client, service));
  });
  service.subscribe((event) => {
    const skippable =
      (event.type === 'recorder' && event.status?.running) ||
      (event.type === 'live' && event.state?.running);
    for (const client of sockets.clients) {
      if (!skippable || client.bufferedAmount < MOST_BACKLOG_BYTES)
        client.send(JSON.stringify({ event }));
    }
  });

  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const reason = errorCode(error) === 'EADDRINUSE' ? 'is in use' : 'cannot be used';
    throw new InputError('portInUse', `Port ${port} ${reason}.`, [{ set: 'port' }]);
  }
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${access.token}`,
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
