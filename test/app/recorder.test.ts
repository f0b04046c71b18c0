import { once } from 'node:events';
import { expect, test } from 'vitest';
import { inspect, openApp } from '../support/browser';
import { scratch, serve } from '../support/cli';
import { openPty } from '../support/pty';
import { range } from '../support/tables';

const lines = (count) => range(count, (i) => `${10 * i},${Math.sin(i / 30).toFixed(3)}\n`).join('');

test('a recording has a console, outlives an unplug, and is offered after a crash', async (context) => {
  const [device, library] = [await openPty(context), scratch()];
  const { page, child, button, field, text } = await openApp(context, library);
  await field('Port').fill(device.port);
  await field('Name').fill('Night');
  await button('Start recording').click();
  await text('Waiting for data').waitFor();
  await device.send(`Booting <b>v2</b>\nt (ms),angle (deg)\n${lines(200)}`);
  await field('Show the console').check();
  await expect.poll(() => field('Text received').inputValue()).toMatch(/^Booting <b>v2<\/b>\n/);
  await field('Line to send').fill('rate 100');
  await button('Send').click();
  await expect.poll(device.heard).toBe('rate 100\n');

  await device.unplug();
  await text('Plug it in again').waitFor();
  await inspect(page, 'record-unplugged');
  const again = await openPty(context, device.port);
  await text('Plug it in again').waitFor({ state: 'hidden' });
  await again.send(`t (ms),angle (deg)\n${lines(900)}`);
  await text('1,100').waitFor();
  await text('came back 1 time').waitFor();
  await expect.poll(() => field('Text received').inputValue()).toContain('\n8990,');
  await inspect(page, 'record-back');

  await page.goto('about:blank');
  child.kill('SIGKILL');
  await once(child, 'close');
  await page.goto((await serve(library)).address);
  await text('The last recording, "Night", was cut short').waitFor();
  await inspect(page, 'record-crashed');
  await button('Open what was recorded').click();
  await text('1,100').waitFor();
  await page.goto('about:blank');
});
