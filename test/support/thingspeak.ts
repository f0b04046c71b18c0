import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const KEYS = { read: 'READKEY123', write: 'WRITEKEY456' };

/** Channel 7 of a stand-in on loopback, with the service's limits. `faults` befall the writes in turn. */
export async function standIn({ entries = [], faults = [], intervalMs = 0 } = {}) {
  const broken = [];
  let lastWrite = -Infinity;
  const timeOf = (text) => Date.parse(`${text.replace(' ', 'T')}Z`);

  function read(query) {
    if (!Object.values(KEYS).includes(query.get('api_key'))) return [400, -1];
    const [start, end] = [
      timeOf(query.get('start')),
      query.has('end') ? timeOf(query.get('end')) : Infinity,
    ];
    const feeds = entries
      .filter(({ created_at }) => Date.parse(created_at) >= start && Date.parse(created_at) <= end)
      .sort((a, b) => Date.parse(a.created_at) - Date.parse(b.created_at))
      .slice(-Math.min(8000, Number(query.get('results') ?? 100)));
    return [200, { channel: { id: 7, field1: 'angle (deg)', field2: 'Room, "north"' }, feeds }];
  }

  function write({ write_api_key, updates }) {
    if (write_api_key !== KEYS.write) return [401, {}];
    const stamps = new Set(updates.map(({ created_at }) => created_at));
    if (performance.now() - lastWrite < intervalMs) return (broken.push('too soon'), [429, {}]);
    if (updates.length > 960 || stamps.size < updates.length)
      return (broken.push('batch'), [400, {}]);
    lastWrite = performance.now();
    const fault = faults.shift();
    if (typeof fault === 'number') return [fault, {}];
    const dropped = fault === 'dropped' || entries.some(({ created_at }) => stamps.has(created_at));
    if (!dropped && fault !== 'lost')
      for (const update of updates)
        entries.push({ ...update, entry_id: (entries.at(-1)?.entry_id ?? 0) + 1 });
    return fault === 'lost' || fault === 'late' ? null : [202, { success: true }];
  }

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://stand-in');
    const answer =
      pathname === '/channels/7/feeds.json'
        ? read(searchParams)
        : pathname === '/channels/7/bulk_update.json'
          ? write(await json(request))
          : [404, {}];
    if (answer) response.writeHead(answer[0]).end(JSON.stringify(answer[1]));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, entries, broken };
}

/** An entry every 15 s. */
export const entryAt = (i) => ({
  entry_id: i + 1,
  created_at: new Date(Date.UTC(2026, 0, 1, 0, 0, 15 * i)).toISOString().replace('.000', ''),
  field1: `${i}.5\r\n`,
  field2: i % 2 ? '21.25' : null,
});
