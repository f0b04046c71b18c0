import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../../support/cli';

async function host() {
  const { hostname, port, search } = new URL((await serve()).address);
  return {
    hostname,
    search,
    async status(path, headers = {}, method = 'GET') {
      const sent = request({ hostname, port, path, headers, method }).end();
      const [response] = await once(sent, 'response');
      return response.resume().statusCode;
    },
    async connect(query = search, options = {}) {
      const socket = new WebSocket(`ws://${hostname}:${port}/socket${query}`, options);
      await once(socket, 'open');
      onTestFinished(() => socket.terminate());
      return socket;
    },
  };
}

test('it answers only on loopback, with the token, and to its own pages', async () => {
  const { hostname, search, status, connect } = await host();
  expect(hostname).toBe('127.0.0.1');
  expect(await status(`/${search}`)).toBe(200);
  for (const path of ['/', '/?token=wrong', '/assets/index.js', '/download?id=1']) {
    expect(await status(path), path).toBe(401);
  }
  expect(await status(`/${search}`, { Origin: 'http://elsewhere.example' })).toBe(403);
  expect(await status(`/${search}`, { Host: 'elsewhere.example' })).toBe(403);
  await expect(connect('')).rejects.toThrow('401');
  await expect(connect(search, { origin: 'http://elsewhere.example' })).rejects.toThrow('403');
});

test('it reaches no file outside the library, and checks every call', async () => {
  const { search, status, connect } = await host();
  expect(await status(`/assets/../../main/cli.js${search}`)).toBe(404);
  const socket = await connect();
  for (const [name, args] of [
    ['recordings.delete', { id: '../profiles' }],
    ['recordings.delete', { id: '..' }],
    ['import.preview', { file: 'cli.js', textOptions: {}, settings: {} }],
    ['constructor', {}],
  ]) {
    socket.send(JSON.stringify({ id: 1, name, args }));
    const [answer] = await once(socket, 'message');
    expect(JSON.parse(answer).reply.failure.kind, name).toBe('input');
  }
});

test('it bounds messages and uploads, and goes on serving', async () => {
  const { search, status, connect } = await host();
  const socket = await connect();
  socket.on('error', () => {}).send('x'.repeat(5e6));
  await new Promise((resolve) => socket.on('close', resolve));
  expect(await status(`/upload${search}`, { 'Content-Length': 1e11 }, 'PUT')).toBe(413);
  expect(await status(`/${search}`)).toBe(200);
});
