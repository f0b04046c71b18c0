/** Whole transfers, which outlast a service that is busy, slow or forgetful. */
import { setTimeout } from 'node:timers/promises';
import { formatCount } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import type { Update } from '#shared/data/devices/thingspeak/second-means';
import {
  INTERVAL_S,
  type Access,
  type PushOptions,
} from '#shared/data/devices/thingspeak/settings';
import { PassingFailure, readPage, secondOf, writeBatch, type Entry, type Feed } from './client';

export const BATCH_UPDATES = 960;
const [READ_TRIES, WRITE_TRIES] = [4, 8];
const FIRST_RETRY_MS = 500;

async function readPatiently(access: Access, from: number, to?: number): Promise<Feed> {
  for (let tries = 1; ; tries++) {
    try {
      return await readPage(access, from, to);
    } catch (error) {
      if (!(error instanceof PassingFailure) || tries === READ_TRIES) throw error;
      await setTimeout(FIRST_RETRY_MS * 3 ** (tries - 1));
    }
  }
}

/** Pages backwards, since only the newest rows of a range are given. The result is oldest first. */
export async function readAll(
  access: Access,
  { from = 0, to }: { from?: number; to?: number },
  onRows: (rows: number) => void = () => {},
): Promise<Feed> {
  const entries = new Map<number, Entry>();
  for (let end = to; ; onRows(entries.size)) {
    const { channel, feeds } = await readPatiently(access, from, end);
    const before = entries.size;
    for (const entry of feeds) entries.set(entry.entry_id, entry);
    if (entries.size === before) {
      const order = (a: Entry, b: Entry): number =>
        secondOf(a) - secondOf(b) || a.entry_id - b.entry_id;
      return { channel, feeds: [...entries.values()].sort(order) };
    }
    end = Math.min(...feeds.map(secondOf));
  }
}

/**
 * Returns how many seconds the channel already had. Only reading shows what is stored: a write may land
 * after a time-out, and a batch that repeats a stored second may be dropped whole while claiming success.
 */
export async function writeAll(
  access: Access,
  { writeKey, intervalS = INTERVAL_S }: PushOptions,
  updates: Update[],
  onStored: (count: number) => void,
): Promise<number> {
  const reader = { ...access, readKey: access.readKey ?? writeKey };
  let alreadyThere = 0;
  for (let done = 0; done < updates.length; done += BATCH_UPDATES) {
    const batch = updates.slice(done, done + BATCH_UPDATES);
    const range = { from: batch[0].second, to: batch[batch.length - 1].second };
    const absent = async (): Promise<Update[]> => {
      const stored = new Set((await readAll(reader, range)).feeds.map(secondOf));
      return batch.filter(({ second }) => !stored.has(second));
    };
    try {
      let missing = await absent();
      alreadyThere += batch.length - missing.length;
      for (let tries = 0; missing.length > 0; tries++) {
        if (tries === WRITE_TRIES)
          throw new PassingFailure('ThingSpeak keeps failing to store the data.');
        onStored(done + batch.length - missing.length);
        await writeBatch(access, writeKey, missing).catch((error: unknown) => {
          if (!(error instanceof PassingFailure)) throw error;
        });
        await setTimeout(1000 * intervalS);
        missing = await absent();
      }
    } catch (error) {
      if (!(error instanceof InputError) || done === 0) throw error;
      error.message += ` The first ${formatCount(done, 'second')} are stored, and pushing again sends only the rest.`;
      throw error;
    }
  }
  return alreadyThere;
}
