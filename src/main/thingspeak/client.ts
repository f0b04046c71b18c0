/** ThingSpeak's two calls. No message here quotes an address or an answer, since either may hold a key. */
import * as z from 'zod';
import { InputError } from '#shared/base/problems/input-error';
import type { Update } from '#shared/data/devices/thingspeak/second-means';
import type { Access } from '#shared/data/devices/thingspeak/settings';

const TIMEOUT_S = 30;
const PAGE_ROWS = 8000;

/** A failure that may pass. A write that ends in one may still have been stored. */
export class PassingFailure extends InputError {
  constructor(message: string) {
    super('serviceDown', message);
  }
}

const feedSchema = z.object({
  channel: z.record(z.string(), z.unknown()),
  feeds: z.array(
    z.looseObject({ entry_id: z.number(), created_at: z.iso.datetime({ offset: true }) }),
  ),
});
export type Feed = z.infer<typeof feedSchema>;
export type Entry = Feed['feeds'][number];

export const secondOf = (entry: Entry): number => Math.floor(Date.parse(entry.created_at) / 1000);
export const isoOf = (second: number): string =>
  new Date(1000 * second).toISOString().replace('.000', '');

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

async function ask(
  { url, channel, timeoutS = TIMEOUT_S }: Access,
  path: string,
  request: RequestInit = {},
): Promise<unknown> {
  const { status, text } = await fetch(`${url.replace(/\/+$/, '')}/channels/${channel}/${path}`, {
    ...request,
    redirect: 'manual',
    signal: AbortSignal.timeout(Math.ceil(1000 * timeoutS)),
  })
    .then(async (response) => ({ status: response.status, text: await response.text() }))
    .catch(() => {
      throw new PassingFailure('ThingSpeak does not answer. Check the address and the network.');
    });
  if (status === 429 || status >= 500)
    throw new PassingFailure(`ThingSpeak is busy (status ${status}). Try again later.`);
  if (status === 402)
    throw new InputError('serviceRefused', "The account's message allowance is used up.");
  if ([401, 403, 404].includes(status) || text.trim() === '-1')
    throw new InputError(
      'serviceRefused',
      `ThingSpeak refused to ${request.body ? 'write' : 'read'} channel ${channel}. Check its number and its ${request.body ? 'write' : 'read'} key.`,
    );
  if (status >= 300)
    throw new InputError(
      'serviceRefused',
      `ThingSpeak refused the request (status ${status}). Check the address.`,
    );
  return parseJson(text);
}

/** The newest entries between two seconds, both included. */
export async function readPage(access: Access, from: number, to?: number): Promise<Feed> {
  const stamp = (second: number): string => isoOf(second).replace('T', ' ').replace('Z', '');
  const query = new URLSearchParams({
    ...(access.readKey && { api_key: access.readKey }),
    start: stamp(from),
    ...(to !== undefined && { end: stamp(to) }),
    results: String(PAGE_ROWS),
  });
  const feed = feedSchema.safeParse(await ask(access, `feeds.json?${query}`));
  if (feed.success) return feed.data;
  throw new InputError(
    'serviceRefused',
    "The answer is not a ThingSpeak channel's. Check the address.",
  );
}

export async function writeBatch(access: Access, key: string, batch: Update[]): Promise<void> {
  const updates = batch.map(({ second, values }) => ({
    created_at: isoOf(second),
    ...Object.fromEntries(
      values.flatMap((value, i) => (Number.isFinite(value) ? [[`field${i + 1}`, value]] : [])),
    ),
  }));
  const answer = await ask(access, 'bulk_update.json', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ write_api_key: key, updates }),
  });
  if (!z.object({ success: z.literal(true) }).safeParse(answer).success)
    throw new PassingFailure('ThingSpeak did not accept the data.');
}
