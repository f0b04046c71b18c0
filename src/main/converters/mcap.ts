import { writeFileSync } from 'node:fs';
import { McapWriter } from '@mcap/core';
import { InputError } from '#shared/base/problems/input-error';
import { identifiers } from '#shared/export/text/identifiers';
import { Draft } from '../files/write-whole';
import type { Converter } from './converter';

const TOPIC = '/samples';
const ROWS_PER_REPORT = 10_000;

/** One topic of JSON messages with a JSON Schema, indexed, as Foxglove reads it. */
export const write: Converter = async (path, { timeS, columns, startNs }, onProgress) => {
  if (!timeS) throw new InputError('noTime', 'MCAP needs a time for each row.', [{ set: 'rate' }]);
  // A path such as /samples.gyro_x can hold only plain names, so the true ones go into the schema.
  const keys = identifiers(columns.map(({ name }) => name));
  const properties = columns.map(({ name, unit }, i) => [
    keys[i],
    { type: 'number', title: name, ...(unit && { unit, description: unit }) },
  ]);
  const schema = { type: 'object', properties: Object.fromEntries(properties) as unknown };
  const draft = new Draft(path);
  let position = 0n;
  const writer = new McapWriter({
    writable: {
      position: () => position,
      async write(bytes) {
        writeFileSync(draft.file, bytes);
        position += BigInt(bytes.length);
      },
    },
  });
  try {
    await writer.start({ profile: '', library: 'sensorbench' });
    const schemaId = await writer.registerSchema({
      name: 'sensorbench.Sample',
      encoding: 'jsonschema',
      data: Buffer.from(JSON.stringify(schema)),
    });
    const channelId = await writer.registerChannel({
      topic: TOPIC,
      schemaId,
      messageEncoding: 'json',
      metadata: new Map(),
    });
    for (let row = 0; row < timeS.length; row++) {
      const fields = columns.flatMap(({ values }, i) =>
        Number.isFinite(values[row]) ? `"${keys[i]}":${values[row]}` : [],
      );
      const logTime = startNs + BigInt(Math.round(timeS[row] * 1e9));
      const data = Buffer.from(`{${fields.join()}}`);
      await writer.addMessage({ channelId, sequence: row, logTime, publishTime: logTime, data });
      if (row % ROWS_PER_REPORT === 0) onProgress(row / timeS.length);
    }
    await writer.end();
    draft.finish();
  } catch (error) {
    throw draft.abandon(error);
  }
};
