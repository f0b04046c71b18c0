import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '#shared/errors/input-error';
import { converted, toStated } from '#shared/table/channel';
import { requireTime } from '#shared/table/dataset';
import { selectChannels } from '#shared/table/read-options';
import { secondMeans } from '#shared/thingspeak/second-means';
import type { Access, Pushed, PushOptions } from '#shared/thingspeak/settings';
import { formatCount } from '#shared/units/format';
import { isoOf, secondOf, type Feed } from '../thingspeak/client';
import { readAll, writeAll } from '../thingspeak/transfer';
import { step, type Report } from './data-jobs';
import { importRecording } from './import-jobs';
import { loadData, type DataRequest } from './load-data';

const FIELDS = Array.from({ length: 8 }, (_, i) => `field${i + 1}`);

/** As the service's own export has it, so that the importer reads it, but with the fields' names. */
function csvOf({ channel, feeds }: Feed): string {
  const cell = (value: unknown): string =>
    `"${String(value ?? '')
      .replace(/\s+/g, ' ')
      .trim()
      .replaceAll('"', '""')}"`;
  const used = FIELDS.filter((field) => feeds.some((entry) => (entry[field] ?? null) !== null));
  const rows = [
    ['created_at', ...used.map((field) => cell(channel[field] || field))],
    ...feeds.map((entry) => [isoOf(secondOf(entry)), ...used.map((field) => cell(entry[field]))]),
  ];
  return rows.map((row) => `${row.join(',')}\n`).join('');
}

export async function pull(
  { access, name, folder }: { access: Access; name: string; folder: string },
  report: Report,
): Promise<void> {
  const feed = await readAll(access, {}, (rows) =>
    report({ label: `Fetched ${formatCount(rows, 'row')}`, done: 0 }),
  );
  if (feed.feeds.length === 0) throw new InputError(`Channel ${access.channel} holds no data.`);
  const temporary = mkdtempSync(join(tmpdir(), 'sensorbench-'));
  try {
    const path = join(temporary, 'feed.csv');
    writeFileSync(path, csvOf(feed));
    const reading = { fileName: `ThingSpeak channel ${access.channel}`, settings: {} };
    await importRecording(
      { path, ...reading, textOptions: { delimiter: 'comma' }, name, folder },
      report,
    );
  } finally {
    rmSync(temporary, { recursive: true });
  }
}

export async function push(
  { data, access, options }: { data: DataRequest; access: Access; options: PushOptions },
  report: Report,
): Promise<Pushed> {
  const { dataset, manifest } = await loadData(data, step(report, 'Reading', 0, 0));
  const channels = options.columns
    ? selectChannels(dataset, options.columns)
    : dataset.channels.filter(({ quantity }) => quantity !== 'counter');
  if (channels.length > FIELDS.length)
    throw new InputError(
      `A ThingSpeak channel has 8 fields, and there are ${channels.length} columns. Choose some (--columns a,b,c).`,
    );
  const recorded = manifest?.capture.kind === 'serial' || manifest?.capture.kind === 'simulated';
  const start = options.start ?? (recorded ? manifest.createdAt : null);
  if (!start)
    throw new InputError(
      'Say when the first row was measured, such as 2026-05-04T09:30:00Z (--start TIME).',
    );
  const updates = secondMeans(
    requireTime(dataset).timeS,
    channels.map((channel) => converted(channel.values, toStated(channel))),
    Date.parse(start) / 1000,
  );
  // A running recording's last second may not be whole yet, and cannot be corrected once it is stored.
  if (manifest && !manifest.closed) updates.pop();
  const alreadyThere = await writeAll(access, options, updates, (count) =>
    report({
      label: `Stored ${formatCount(count)} of ${formatCount(updates.length, 'second')}`,
      done: count / updates.length,
    }),
  );
  return {
    fields: channels.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)),
    stored: updates.length - alreadyThere,
    alreadyThere,
    warnings:
      alreadyThere > 0
        ? [
            `The channel already had ${formatCount(alreadyThere, 'second')} of these, and keeps its own values for them.`,
          ]
        : [],
  };
}
