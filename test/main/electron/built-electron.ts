import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { ROOT, scratch } from '../../support/cli';

/** Runs a copy of the build in a folder where `electron` resolves to the stand-in. */
export async function startMain(answers = {}) {
  const folder = scratch();
  const standIn = join(folder, 'node_modules/electron');
  mkdirSync(standIn, { recursive: true });
  cpSync(join(ROOT, 'out'), join(folder, 'out'), { recursive: true });
  cpSync(join(import.meta.dirname, 'electron-stand-in.js'), join(standIn, 'index.js'));
  for (const each of [folder, standIn]) {
    writeFileSync(join(each, 'package.json'), '{ "type": "module", "main": "index.js" }');
  }
  symlinkSync(
    join(ROOT, 'node_modules/serialport'),
    join(folder, 'node_modules/serialport'),
    'junction',
  );
  vi.stubEnv('SENSORBENCH_LIBRARY', join(folder, 'library'));

  const electron = await import(pathToFileURL(join(standIn, 'index.js')).href);
  Object.assign(electron.answers, answers);
  const { main } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  await import(pathToFileURL(join(folder, main)).href);
  const { seen, app } = electron;
  await vi.waitUntil(() => seen.menu || seen.quit || seen.error);
  onTestFinished(() => app.quit());

  const invoke = async (channel, args, url = seen.url) =>
    structuredClone(
      await seen.handlers.get(channel)({ senderFrame: { url } }, ...structuredClone(args)),
    );
  return { ...electron, folder, invoke };
}

/** Chromium cannot learn a scheme, so a secure origin that is never fetched stands in for it. */
const ORIGIN = 'https://sensorbench.invalid/';

/** Loads the page as the window would: through the protocol handler and the built preload. */
export async function loadWindow(page, { seen, invoke }) {
  await page.route('**/*', async (route) => {
    const url = route.request().url().replace(ORIGIN, seen.url);
    const response = await seen.protocol.handler({ url });
    await route.fulfill({
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: Buffer.from(await response.arrayBuffer()),
    });
  });
  await page.exposeFunction('invokeMain', (channel, ...args) => invoke(channel, args));
  // A sandboxed preload is a function body, whose `require` knows little but `electron`.
  await page.addInitScript(`((require) => {
    ${readFileSync(seen.options.webPreferences.preload, 'utf8')}
  })((name) => {
    if (name !== 'electron') throw new Error('A sandboxed preload cannot require ' + name);
    return {
      contextBridge: { exposeInMainWorld: (key, api) => (window[key] = api) },
      webUtils: { getPathForFile: () => '' },
      ipcRenderer: {
        invoke: (...args) => invokeMain(...structuredClone(args)),
        on: (channel, listener) => addEventListener(channel, ({ detail }) => listener({}, detail)),
      },
    };
  })`);
  const deliver = ([channel, detail]) =>
    globalThis.dispatchEvent(new CustomEvent(channel, { detail }));
  seen.sent.on('event', (...message) => page.evaluate(deliver, message).catch(() => {}));
  return page.goto(ORIGIN);
}
