import { copyFileSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import sqlite, { type Database } from 'node-sqlite3-wasm';
import { InputError } from '#shared/base/problems/input-error';
import type { RawTable } from '#shared/data/table/raw-table';
import type { Importer, ImportOptions } from '../importer';
import { rosFormat } from './messages';
import { chooseTopics, Topic, topicsTable } from './topics';

const ROWS_PER_REPORT = 10_000;

function readMessages(database: Database, options: ImportOptions): RawTable {
  const tables = database.all("SELECT name FROM sqlite_master WHERE type = 'table'");
  if (!['topics', 'messages'].every((needed) => tables.some(({ name }) => name === needed)))
    throw new InputError(
      'unsupportedFormat',
      `${options.name} is a database, but not a ROS 2 bag. Export its table as CSV.`,
    );
  const listed = database.all(
    'SELECT id, name, type, serialization_format FROM topics WHERE id IN (SELECT topic_id FROM messages)',
  );
  // Bags have their definitions from ROS 2 Iron on.
  const defined = tables.some(({ name }) => name === 'message_definitions')
    ? database.all(
        "SELECT topic_type AS type, encoded_message_definition AS text FROM message_definitions WHERE encoding = 'ros2msg'",
      )
    : [];
  const topics = new Map<number, Topic>();
  for (const { id, name, type, serialization_format: encoding } of listed) {
    const format = rosFormat(
      String(type),
      String(encoding),
      String(defined.find((each) => each.type === type)?.text ?? ''),
    );
    if (format) topics.set(Number(id), new Topic(String(name), format));
  }
  const all = [...topics.values()];
  const choice = chooseTopics(
    all,
    listed.map(({ type }) => String(type)),
    options,
  );
  const ids = [...topics].flatMap(([id, { name }]) => (choice.taken.includes(name) ? id : []));
  const last = Number(database.get('SELECT max(id) AS id FROM messages')?.id);
  const query = database.prepare(
    `SELECT id, topic_id, timestamp, data FROM messages WHERE topic_id IN (${ids.join()}) ORDER BY id`,
  );
  try {
    let rows = 0;
    for (const { id, topic_id: topic, timestamp, data } of query.iterate()) {
      // Every CDR message starts with a zero.
      if ((data as Uint8Array)[0] !== 0)
        throw new InputError(
          'unsupportedFormat',
          `${options.name} has compressed messages. Unpack it with "ros2 bag convert".`,
        );
      topics.get(Number(topic))?.add(data as Uint8Array, BigInt(timestamp as bigint));
      if (rows++ % ROWS_PER_REPORT === 0) options.onProgress?.(Number(id) / last);
    }
  } finally {
    query.finalize();
  }
  return topicsTable(all, choice, 'ROS 2 bag', options);
}

/** SQLite makes lock and journal files beside a database, so it is opened under another name. */
function standIn(path: string, folder: string): { file: string; readOnly: boolean } {
  const file = join(folder, 'bag.db3');
  const journal = `${path}-wal`;
  try {
    if (!existsSync(journal)) return (symlinkSync(resolve(path), file), { file, readOnly: true });
  } catch {
    // Windows allows links only to some users.
  }
  copyFileSync(path, file);
  if (existsSync(journal)) copyFileSync(journal, `${file}-wal`);
  return { file, readOnly: false };
}

export const read: Importer = async (path, options) => {
  const folder = mkdtempSync(join(tmpdir(), 'sensorbench-'));
  try {
    const { file, readOnly } = standIn(path, folder);
    const database = new sqlite.Database(file, { readOnly });
    try {
      // Only so can a write-ahead log be read without shared memory.
      database.exec('PRAGMA locking_mode = EXCLUSIVE');
      return readMessages(database, options);
    } finally {
      database.close();
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};
