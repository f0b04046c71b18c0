import { open } from 'node:fs/promises';
import { Bag } from '@foxglove/rosbag';
import { InputError } from '#shared/base/problems/input-error';
import type { Importer } from '../importer';
import { checkBlock, DECOMPRESSORS } from './decompress';
import { nanoseconds, rosFormat } from './messages';
import { chooseTopics, Topic, topicsTable } from './topics';

export const read: Importer = async (path, options) => {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const readAt = async (offset: number, wanted: number): Promise<Uint8Array> => {
      const length = Math.max(0, Math.min(wanted, size - offset));
      checkBlock(length);
      return (await file.read(new Uint8Array(length), 0, length, offset)).buffer;
    };
    const bag = new Bag({ size: () => size, read: readAt });
    const { indexPosition } = await bag.reader.readHeader();
    if (indexPosition === 0 || indexPosition > size) {
      throw new InputError(
        'damagedFile',
        `${options.name} has no index, as after a recording that was cut short. Run "rosbag reindex" on it.`,
      );
    }
    await bag.open();

    const topics = new Map<string, Topic>();
    const connections = [...bag.connections.values()];
    for (const { topic, type = '', messageDefinition } of connections) {
      const format = rosFormat(type, 'ros1', messageDefinition);
      if (format) topics.set(topic, new Topic(topic, format));
    }
    const all = [...topics.values()];
    const choice = chooseTopics(
      all,
      connections.flatMap(({ type }) => type ?? []),
      options,
    );
    const reading = { topics: choice.taken, decompress: DECOMPRESSORS, noParse: true };
    let reported = -1;
    await bag.readMessages(reading, ({ topic, data, timestamp, chunkOffset, totalChunks }) => {
      topics.get(topic)?.add(data, nanoseconds(timestamp));
      if (chunkOffset > reported) options.onProgress?.((reported = chunkOffset) / totalChunks);
    });
    return topicsTable(all, choice, 'ROS 1 bag', options);
  } finally {
    await file.close();
  }
};
