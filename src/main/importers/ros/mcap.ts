import { McapStreamReader, type McapTypes } from '@mcap/core';
import { InputError } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import { fileBytes } from '../file-bytes';
import type { Importer } from '../importer';
import { checkBlock, DECOMPRESSORS } from './decompress';
import { jsonFormat } from './json-messages';
import { rosFormat } from './messages';
import { chooseTopics, Topic, topicsTable } from './topics';

/** From front to back, so that a file whose recorder was killed before the index still opens. */
export const read: Importer = async (path, options) => {
  const { name, onProgress } = options;
  const reader = new McapStreamReader({ decompressHandlers: DECOMPRESSORS });
  const schemas = new Map<number, McapTypes.Schema>();
  const topics = new Map<string, Topic>();
  const channels = new Map<number, Topic | undefined>();

  const heard = new Set<Topic>();
  // Images and scans are not worth decoding until they are asked for.
  const wanted = ({ name: own, format }: Topic): boolean =>
    options.parts?.length ? options.parts.includes(own) : format.usual;

  function addChannel({ id, topic, schemaId, messageEncoding }: McapTypes.Channel): void {
    const schema = schemas.get(schemaId);
    if (!schema || channels.has(id)) return;
    const format =
      messageEncoding === 'json'
        ? jsonFormat(schema.name, schema.data)
        : rosFormat(
            schema.name,
            messageEncoding,
            schema.encoding.endsWith('msg') ? new TextDecoder().decode(schema.data) : '',
          );
    if (format && !topics.has(topic)) topics.set(topic, new Topic(topic, format));
    const known = topics.get(topic);
    channels.set(id, known?.format.type === format?.type ? known : undefined);
  }

  for await (const bytes of fileBytes(path, name, { onProgress })) {
    reader.append(bytes);
    for (let record; (record = reader.nextRecord());) {
      if (record.type === 'Schema') schemas.set(record.id, record);
      if (record.type === 'Channel') addChannel(record);
      const topic = record.type === 'Message' && channels.get(record.channelId);
      if (topic) heard.add(topic);
      if (topic && record.type === 'Message' && wanted(topic))
        topic.add(record.data, record.logTime);
    }
    if (reader.done()) break;
    checkBlock(reader.bytesRemaining());
  }
  const all = [...topics.values()].filter((topic) => heard.has(topic));
  if (all.length === 0 && !reader.done())
    throw new InputError(
      'damagedFile',
      `${name} ends before its first whole chunk of sensor messages.`,
    );
  const choice = chooseTopics(
    all,
    [...schemas.values()].map((schema) => schema.name),
    options,
  );
  if (all.some((topic) => choice.taken.includes(topic.name) && !wanted(topic)))
    return read(path, { ...options, parts: choice.taken });
  const table = topicsTable(all, choice, 'MCAP', options);
  if (!reader.done())
    table.source.problems.push(
      warning('cutShort', 'The file ends early. The messages before the cut were read.'),
    );
  return table;
};
