import { expect, test } from 'vitest';
import { inspect, openApp } from '../../support/browser';
import { range } from '../../support/tables';
import { entryAt, KEYS, standIn } from '../../support/thingspeak';

test('a channel is pulled, and pushed to another', async (context) => {
  const [source, target] = [await standIn({ entries: range(300, entryAt) }), await standIn()];
  const { page, go, button, tab, field, figure, text } = await openApp(context);
  await go('Recordings');
  await button('ThingSpeak…').click();
  await field('Address').fill(source.url);
  await field('Channel number').fill('7');
  await button('Pull the channel').click();
  await text('refused to read channel 7').waitFor();
  await field('Read key').fill(KEYS.read);
  await button('Pull the channel').click();
  await figure('Angle').waitFor();

  await button('ThingSpeak…').click();
  await tab('Push').check();
  await field('Address').fill(target.url);
  await field('Write key').fill(KEYS.write);
  await field('Start').fill('2026-01-01T00:00:00Z');
  await button('Push the recording').click();
  await text('Stored 300 seconds: field 1 is angle (deg)').waitFor({ timeout: 60_000 });
  await inspect(page, 'thingspeak');
  expect(target.entries[3]).toMatchObject({ created_at: entryAt(3).created_at, field1: 3.5 });
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain('KEY');
});
