import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { formatCount } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { warning, type Problem } from '#shared/base/problems/problem';
import { converted, toStated, type Channel } from '#shared/data/dataset/channel';
import { requireTime, type Dataset } from '#shared/data/dataset/dataset';
import { selectChannels } from '#shared/data/dataset/select-channels';
import { SecondMeans, type Update } from '#shared/data/devices/thingspeak/second-means';
import {
  INTERVAL_S,
  type Access,
  type Pushed,
  type PushOptions,
} from '#shared/data/devices/thingspeak/settings';
import { wasCapturedLive, type Manifest } from '#shared/data/recording-manifest';
import type { Followed } from '../../library/recording/follow-recording';
import { readManifest } from '../../library/recording/recording-files';
import { isoOf, PassingFailure, secondOf, type Feed } from '../../thingspeak/client';
import { BATCH_UPDATES, readAll, writeAll } from '../../thingspeak/transfer';
import { importRecording } from '../data/import-jobs';
import { loadData, type DataRequest } from '../data/load-data';
import { step, type Report } from '../progress';
import { follow } from './follow';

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
  if (feed.feeds.length === 0)
    throw new InputError('noRows', `Channel ${access.channel} holds no data.`);
  const temporary = mkdtempSync(join(tmpdir(), 'sensorbench-'));
  try {
    const path = join(temporary, 'feed.csv');
    writeFileSync(path, csvOf(feed));
    const files = [{ path, name: `ThingSpeak channel ${access.channel}` }];
    await importRecording(
      { files, settings: {}, textOptions: { delimiter: 'comma' }, name, folder },
      report,
    );
  } finally {
    rmSync(temporary, { recursive: true });
  }
}

function fieldChannels(dataset: Dataset, { columns }: PushOptions): Channel[] {
  const channels = columns
    ? selectChannels(dataset, columns)
    : dataset.channels.filter(({ quantity }) => quantity !== 'counter');
  if (channels.length <= FIELDS.length) return channels;
  throw new InputError(
    'tooManyColumns',
    `A ThingSpeak channel has 8 fields, and there are ${channels.length} columns.`,
    [{ set: 'columns' }],
  );
}

function meansFrom(manifest: Manifest | null, first: Dataset, { start }: PushOptions): SecondMeans {
  if (start) return new SecondMeans(Date.parse(start) / 1000);
  if (manifest && wasCapturedLive(manifest.capture))
    return new SecondMeans(Date.parse(manifest.createdAt) / 1000 + first.firstArrivalS);
  throw new InputError(
    'noStart',
    'These data have no date. One is written like 2026-05-04T09:30:00Z.',
    [{ set: 'start' }],
  );
}

/** Returns the names of the fields. */
function addRows(means: SecondMeans, dataset: Dataset, options: PushOptions): string[] {
  const channels = fieldChannels(dataset, options);
  const columns = channels.map((channel) => converted(channel.values, toStated(channel)));
  means.add(requireTime(dataset).timeS, columns);
  return channels.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
}

const keptWarning = (alreadyThere: number): Problem[] =>
  alreadyThere > 0
    ? [
        warning(
          'alreadyStored',
          `The channel already had ${formatCount(alreadyThere, 'second')} of these, and keeps its own values for them.`,
        ),
      ]
    : [];

export async function push(
  { data, access, options }: { data: DataRequest; access: Access; options: PushOptions },
  report: Report,
): Promise<Pushed> {
  const { dataset, manifest } = await loadData(data, step(report, 'Reading', 0, 0));
  const means = meansFrom(manifest, dataset, options);
  const fields = addRows(means, dataset, options);
  const updates = means.take(manifest?.closed ?? true);
  const alreadyThere = await writeAll(access, options, updates, (count) =>
    report({
      label: `Stored ${formatCount(count)} of ${formatCount(updates.length, 'second')}`,
      done: count / updates.length,
    }),
  );
  const stored = updates.length - alreadyThere;
  return { fields, stored, alreadyThere, problems: keptWarning(alreadyThere) };
}

/** It outlasts a network that is down. What waits meanwhile stays on the disk. */
export function pushLive(
  { access, options, ...followed }: Followed & { access: Access; options: PushOptions },
  report: Report,
): Promise<Pushed> {
  return follow(followed, report, () => {
    let means: SecondMeans | undefined;
    const pushed: Pushed = { fields: [], stored: 0, alreadyThere: 0, problems: [] };
    const waiting: Update[] = [];

    async function send(): Promise<void> {
      for (let failed = false; waiting.length > 0; failed = true) {
        try {
          const there = await writeAll(access, options, waiting, () => {});
          // After a failure, what is there may be our own.
          const others = failed ? 0 : there;
          pushed.stored += waiting.splice(0).length - others;
          pushed.problems = keptWarning((pushed.alreadyThere += others));
        } catch (error) {
          if (!(error instanceof PassingFailure)) throw error;
          const problems = [
            warning('serviceDown', `${error.message} It will be tried again, and nothing is lost.`),
          ];
          report({ label: 'Waiting', done: 0, soFar: { ...pushed, problems } });
          await setTimeout(1000 * (options.intervalS ?? INTERVAL_S));
        }
      }
    }

    return {
      async add(rows) {
        means ??= meansFrom(readManifest(followed.folder), rows, options);
        pushed.fields = addRows(means, rows, options);
        for (const update of means.take(false)) waiting.push(update);
        if (waiting.length >= BATCH_UPDATES) await send();
      },
      async result(ended) {
        waiting.push(...(means?.take(ended) ?? []));
        await send();
        return pushed;
      },
    };
  });
}
