import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { electronBinary } from '../../../scripts/set-up.js';
import { controls, openPage } from '../../support/browser';
import { ROOT, scratch, scratchFile } from '../../support/cli';
import { imuLog } from '../../support/imu-log';
import { loadWindow, startMain } from './built-electron';

const CALL = 'sensorbench:call';

test('the window is isolated and sandboxed, and goes nowhere else', async () => {
  const { seen, invoke } = await startMain();
  const { webPreferences } = seen.options;
  expect(webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  expect(existsSync(webPreferences.preload)).toBe(true);
  expect(seen.schemes).toMatchObject([
    { scheme: 'app', privileges: { standard: true, secure: true } },
  ]);
  expect(seen.openWindow({ url: 'https://elsewhere.example' })).toEqual({ action: 'deny' });
  const [preventDefault, answer] = [vi.fn(), vi.fn()];
  seen.window.webContents.emit('will-navigate', { preventDefault });
  expect(preventDefault).toHaveBeenCalled();
  seen.permission(null, 'media', answer);
  expect(answer).toHaveBeenCalledWith(false);
  expect(seen.permissionCheck(null, 'serial')).toBe(false);

  for (const url of [`${seen.url}assets/..%2f..%2fmain/cli.js`, 'app://other/']) {
    expect((await seen.protocol.handler({ url })).status).toBe(404);
  }
  await expect(invoke(CALL, ['profiles.list', {}], 'https://elsewhere.example')).rejects.toThrow(
    'refused',
  );
  expect(await invoke(CALL, ['profiles.delete', { id: '../x' }])).toHaveProperty('failure');
});

test('a page that crashes is loaded again', async () => {
  const { seen } = await startMain();
  seen.window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  await expect.poll(() => seen.reloaded).toBe(true);
});

test('a second start gives way to the first', async () => {
  const second = await startMain({ lock: false });
  expect([second.seen.quit, second.seen.window]).toEqual([true, undefined]);
  const { app, seen } = await startMain();
  app.emit('second-instance');
  expect(seen.focused).toBe(true);
});

test('a recording keeps the computer awake, and quitting asks first and closes it', async () => {
  const { seen, answers, invoke, folder } = await startMain({ button: 'Keep recording' });
  await invoke(CALL, [
    'recorder.start',
    { ports: [{ device: { kind: 'simulated' } }], name: 'a', durationS: null },
  ]);
  await expect.poll(() => seen.awake.size).toBe(1);
  seen.window.close();
  await expect
    .poll(async () => (await invoke(CALL, ['recorder.status', {}])).result.rows)
    .toBeGreaterThan(50);
  expect(seen.window.isDestroyed()).toBe(false);

  answers.button = 'Stop and quit';
  seen.window.close();
  await expect.poll(() => seen.exit).toBe(0);
  const manifest = readFileSync(join(folder, 'library/recordings/a/recording.json'), 'utf8');
  expect([JSON.parse(manifest).closed, seen.awake.size]).toEqual([true, 0]);
});

test('the built page works through the real preload, under its CSP', async (context) => {
  const save = join(scratch(), 'saved.csv');
  const main = await startMain({ open: scratchFile('log.csv', imuLog(5000)), save });
  const { page } = await openPage(context);
  const response = await loadWindow(page, main);
  expect(response.headers()['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self';/,
  );
  const { button, figure } = controls(page);
  const choose = (label) =>
    main.seen.menu
      .flatMap(({ submenu }) => submenu ?? [])
      .find((item) => item.label === label)
      .click();

  await button('Start recording').waitFor();
  choose('Import a Log…');
  await button('Import').click();
  await button('Save as…').click();
  await button('Save the file').click();
  await expect
    .poll(() => existsSync(save) && readFileSync(save, 'utf8').split('\n').length)
    .toBe(5002);
  await button('Analyse noise').click();
  await figure('Allan deviation of ax').waitFor();
  choose('Profiles');
  await button('Export…').waitFor();
});

test('the real Electron opens the app and records', async (context) => {
  const executablePath = electronBinary();
  const headless =
    process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  context.skip(
    !executablePath || headless,
    "a display, and Electron's binary: npm start fetches it",
  );
  const env = { ...process.env, SENSORBENCH_LIBRARY: scratch() };
  const args = [ROOT, `--user-data-dir=${scratch()}`];
  const app = await _electron.launch({ executablePath, args, env });
  onTestFinished(() => app.evaluate((electron) => electron.app.exit()).catch(() => {}));
  const page = await app.firstWindow();
  const { button, figure } = controls(page);
  expect(await page.evaluate('typeof require + typeof process')).toBe('undefinedundefined');
  await button('Try a simulated sensor').click();
  await figure('Angular rate').waitFor();
  await button('Stop').click();
  await button('Analyse noise').waitFor();
});
