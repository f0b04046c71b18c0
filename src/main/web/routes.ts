import { createReadStream, createWriteStream, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { StagedFile } from '#shared/api/results';
import { formatBytes } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { LIMITS } from '#shared/data/table/limits';
import { fileError } from '../files/file-errors';
import { rendererFile } from '../files/renderer-files';
import { replyTo } from '../service/service';
import type { Staging } from '../service/staging';
import { requestUrl } from './access';

export function sendText(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' });
  response.end(`${message}\n`);
}

async function receiveUpload(
  request: IncomingMessage,
  staging: Staging,
  name: string,
): Promise<StagedFile> {
  // Node reads no more of a body than its stated length.
  if (!(Number(request.headers['content-length']) <= LIMITS.decompressedBytes)) {
    throw new InputError(
      'limit',
      `An upload must state its size, and be at most ${formatBytes(LIMITS.decompressedBytes)}.`,
    );
  }
  const { path, ...file } = staging.reserve(name.slice(0, 200));
  try {
    await pipeline(request, createWriteStream(path));
    return file;
  } catch (error) {
    staging.release(file.id);
    throw fileError(error, 'store', file.name);
  }
}

async function sendDownload(response: ServerResponse, staging: Staging, id: string): Promise<void> {
  const { name, path } = staging.get(id);
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Length': statSync(path).size,
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}`,
  });
  await pipeline(createReadStream(path), response).finally(() => staging.release(id));
}

/** Answers a request that has been admitted. */
export async function route(
  request: IncomingMessage,
  response: ServerResponse,
  staging: Staging,
  cookie: string,
): Promise<void> {
  const { pathname, searchParams } = requestUrl(request);
  const target = `${request.method} ${pathname}`;
  if (target === 'GET /download')
    return sendDownload(response, staging, searchParams.get('id') ?? '');
  if (target === 'PUT /upload') {
    const reply = await replyTo(() =>
      receiveUpload(request, staging, searchParams.get('name') || 'upload'),
    );
    response.writeHead('failure' in reply ? 413 : 200, {
      'Content-Type': 'application/json',
      Connection: 'close',
    });
    response.end(JSON.stringify(reply));
    return;
  }
  const file = request.method === 'GET' ? await rendererFile(pathname) : null;
  if (!file) return sendText(response, 404, 'There is nothing at this address.');
  response.writeHead(200, { ...file.headers, ...(pathname === '/' && { 'Set-Cookie': cookie }) });
  response.end(file.body);
}
