import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { ROOT, serve } from './cli';
import { needTool } from './needs';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  // With no graphics card, its stand-in takes far longer than plain drawing does.
  '--disable-gpu',
];

const AXE = readFileSync(join(ROOT, 'node_modules/axe-core/axe.min.js'), 'utf8');

/** One for all the tests of a worker, and it ends with that. */
let launched;

/** A blank page. The test fails if anything on it logs an error. */
export async function openPage(context) {
  const executablePath = needTool(context, 'browser');
  const browser = await (launched ??= chromium.launch({ executablePath, args: QUIET }));
  const session = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  const page = await session.newPage();
  page.setDefaultTimeout(Number(process.env.WAIT_MS ?? 90_000));
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  onTestFinished(async () => {
    await session.close();
    expect(errors).toEqual([]);
  });
  return { page, errors };
}

export async function openApp(context, library?) {
  const { page, errors } = await openPage(context);
  const server = await serve(library);
  // The server goes before the page does, which the page would report.
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') await screenshot(page, 'failure');
    await page.goto('about:blank');
  });
  await page.goto(server.address);
  return { page, errors, ...server, ...controls(page) };
}

/** Finds what a user can see: the views that are not on show stay in the page. */
export function controls(page) {
  const role = (kind) => (name) => page.getByRole(kind, { name, exact: true });
  const field = (label) => page.getByLabel(label, { exact: true }).filter({ visible: true });
  return {
    field,
    button: role('button'),
    region: role('region'),
    figure: role('figure'),
    tab: role('radio'),
    text: (text) => page.getByText(text).filter({ visible: true }).first(),
    go: (view) =>
      page.getByRole('navigation').getByRole('button', { name: view, exact: true }).click(),
    async enter(label, value) {
      await field(label).fill(value);
      await field(label).press('Tab');
    },
    async upload(label, file) {
      const choosing = page.waitForEvent('filechooser');
      await role('button')(label).click();
      await (await choosing).setFiles(file);
    },
    async download(label) {
      const saving = page.waitForEvent('download');
      await role('button')(label).click();
      return readFileSync(await (await saving).path());
    },
  };
}

export async function screenshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, `${name}.png`) });
}

/** Checks the page's accessibility in both themes. With SCREENSHOTS=folder, saves how it looks. */
export async function inspect(page, name) {
  if (await page.evaluate(() => !globalThis.axe)) await page.evaluate(AXE);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    // A theme changes only colours, so the other rules need one look.
    const only = colorScheme === 'dark' && { runOnly: ['color-contrast', 'link-in-text-block'] };
    const violations = await page.evaluate(
      async (options) => (await globalThis.axe.run(options)).violations,
      { resultTypes: ['violations'], ...only },
    );
    await screenshot(page, `${name}-${colorScheme}`);
    const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
    expect
      .soft(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)))
      .toEqual([]);
  }
}
