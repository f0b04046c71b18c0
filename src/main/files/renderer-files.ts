import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { CONTENT_SECURITY_POLICY } from '#shared/api/bridge';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};
/** The build puts the page at the top and all else in one flat folder. */
const ASSET = /^\/assets\/\w[\w.-]*$/;
const RENDERER = '../renderer';

export interface PageFile {
  body: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/** A file of the built renderer with the headers that both hosts send; null if there is none. */
export async function rendererFile(pathname: string): Promise<PageFile | null> {
  const path = pathname === '/' ? '/index.html' : ASSET.exec(pathname)?.[0];
  const type = TYPES[extname(path ?? '')];
  const body =
    type && (await readFile(new URL(RENDERER + path, import.meta.url)).catch(() => null));
  if (!body) return null;
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': CONTENT_SECURITY_POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  };
  return { body: new Uint8Array(body), headers };
}
