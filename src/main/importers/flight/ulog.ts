/** PX4's ULog. Its units are those of PX4's message definitions. */
import { open } from 'node:fs/promises';
import { MessageType, ULog } from '@foxglove/ulog';
import { formatBytes } from '#shared/base/format';
import { about, InputError } from '#shared/base/problems/input-error';
import { LIMITS } from '#shared/data/table/limits';
import { FieldColumns, forEachNumber } from '../field-columns';
import type { Importer } from '../importer';
import { chooseSensors, flightTable } from './flight-log';

/** Matched against `topic.field`; an axis is the field's last letter or index. */
const VECTORS: [field: RegExp, stem: string, unit: string][] = [
  [/\.gyro_rad\[\d]$|^sensor_gyro\.[xyz]$|^vehicle_angular_velocity\.xyz\[\d]$/, 'g', 'rad/s'],
  [
    /\.accelerometer_m_s2\[\d]$|^sensor_accel\.[xyz]$|^vehicle_acceleration\.xyz\[\d]$/,
    'a',
    'm/s^2',
  ],
  [/\.magnetometer_ga\[\d]$|^sensor_mag\.[xyz]$/, 'm', 'gauss'],
];
const UNITS: [field: RegExp, unit: string][] = [
  [/\.temperature$|_cel[cs]ius$/, 'degC'],
  [/_m_s$|^vehicle_local_position\.v[xyz]$/, 'm/s'],
  [/_m$|_meter$|^vehicle_local_position\.[xyz]$/, 'm'],
  [/_pa$/, 'Pa'],
  [/_deg$/, 'deg'],
  [/_v$/, 'V'],
  [/_a$/, 'A'],
];

function headerOf(topic: string, field: string): string {
  const path = `${topic}.${field}`;
  const [, stem, ofVector] = VECTORS.find(([pattern]) => pattern.test(path)) ?? [];
  if (stem) return `${stem}${'xyz'[Number(field.at(-2))] ?? field.at(-1)} (${ofVector})`;
  const unit = UNITS.find(([pattern]) => pattern.test(path))?.[1];
  return unit ? `${field} (${unit})` : field;
}

export const read: Importer = async (path, options) => {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    // The library keeps an index of every message.
    if (size > LIMITS.indexedFileBytes)
      throw new InputError(
        'limit',
        `${options.name} is larger than ${formatBytes(LIMITS.indexedFileBytes)}. Export its topics with ulog2csv.`,
      );
    const log = new ULog({
      open: async () => size,
      size: () => size,
      async read(offset, wanted) {
        const length = Math.max(0, Math.min(wanted, size - offset));
        return (await file.read(new Uint8Array(length), 0, length, offset)).buffer;
      },
    });
    await log.open();
    const names = new Map(
      [...log.subscriptions].map(([id, { name, multiId }]) => [
        id,
        multiId > 0 ? `${name}.${multiId}` : name,
      ]),
    );
    const counts = new Map(
      [...(log.dataMessageCounts() ?? [])].flatMap(([id, count]) =>
        names.has(id) ? [[names.get(id) ?? '', count] as const] : [],
      ),
    );
    const motion = counts.has('sensor_combined')
      ? [['sensor_combined']]
      : [['sensor_gyro'], ['sensor_accel']];
    const choice = chooseSensors(
      counts,
      [...motion, ['vehicle_magnetometer', 'sensor_mag']],
      options,
    );

    const topics = new Map(choice.taken.map((name) => [name, new FieldColumns()]));
    const msgIds = new Set([...names].flatMap(([id, name]) => (topics.has(name) ? id : [])));
    const headers = new Map<string, string>();
    for await (const message of log.readMessages({ msgIds, includeLogs: false })) {
      if (message.type !== MessageType.Data) continue;
      const name = names.get(message.msgId) ?? '';
      const columns = topics.get(name) ?? new FieldColumns();
      const { timestamp, timestamp_sample: sampled, ...fields } = message.value;
      about(options.name, () => {
        columns.set('timestamp (us)', Number(sampled || timestamp));
        forEachNumber(fields, (field, value) => {
          const header = headers.get(name + field) ?? headerOf(name.split('.')[0], field);
          headers.set(name + field, header);
          columns.set(header, value);
        });
        columns.endRow();
      });
    }
    return flightTable(topics, choice, 'PX4 ULog', options);
  } finally {
    await file.close();
  }
};
