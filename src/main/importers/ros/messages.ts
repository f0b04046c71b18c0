/** The ROS messages that are read, as rows of numbers. Their units are those of REP 103. */

import { MessageReader as Ros1Reader } from '@foxglove/rosmsg-serialization';
import { MessageReader as CdrReader } from '@foxglove/rosmsg2-serialization';
import { rosUnit } from '#shared/data/devices/ros-fields';
import { forEachNumber } from '../field-columns';
import { ownDefinition, standardDefinition } from './definitions';
import type { Take, TopicFormat } from './topics';

type Vector = Record<'x' | 'y' | 'z', number>;

interface Fields {
  header?: { stamp?: { sec: number; nsec?: number; nanosec?: number } };
  /** Of the joints that a JointState's arrays are about. */
  name?: unknown;
  orientation: Vector & { w: number };
  angular_velocity: Vector;
  linear_acceleration: Vector;
  magnetic_field: Vector;
  orientation_covariance: Float64Array;
  angular_velocity_covariance: Float64Array;
  linear_acceleration_covariance: Float64Array;
  temperature: number;
}

const xyz = ({ x, y, z }: Vector): number[] => [x, y, z];
const axes = (stem: string, unit: string): string[] =>
  [...'xyz'].map((axis) => `${stem}${axis} (${unit})`);
/** A covariance that starts with −1 says that the sensor does not measure this. */
const measured = (values: number[], covariance: Float64Array): number[] =>
  covariance[0] === -1 ? values.map(() => NaN) : values;

const KINDS: Record<string, { headers: string[]; row(message: Fields): number[] }> = {
  'sensor_msgs/Imu': {
    headers: [...axes('g', 'rad/s'), ...axes('a', 'm/s^2'), 'qw', 'qx', 'qy', 'qz'],
    row(message) {
      const { w, x, y, z } = message.orientation;
      return [
        ...measured(xyz(message.angular_velocity), message.angular_velocity_covariance),
        ...measured(xyz(message.linear_acceleration), message.linear_acceleration_covariance),
        ...measured(
          w || x || y || z ? [w, x, y, z] : [NaN, NaN, NaN, NaN],
          message.orientation_covariance,
        ),
      ];
    },
  },
  'sensor_msgs/MagneticField': {
    headers: axes('m', 'T'),
    row: (message) => xyz(message.magnetic_field),
  },
  'sensor_msgs/Temperature': {
    headers: ['temperature (degC)'],
    row: (message) => [message.temperature],
  },
};

const NO_SAMPLE = /^(?:header|layout)\.|covariance\[/;

/** Every number of a message, named by its path. */
function takeFields(type: string, message: Fields, take: Take): void {
  forEachNumber(message, (path, value) => {
    if (NO_SAMPLE.test(path)) return;
    const [, field, index] = /^(\w+)\[(\d+)]$/.exec(path) ?? [];
    const joint: unknown =
      type === 'sensor_msgs/JointState' &&
      Array.isArray(message.name) &&
      message.name[Number(index)];
    // A joint may slide as well as turn, so its unit is not fixed.
    if (joint) return take(`${String(joint).slice(0, 80)} ${field}`, value);
    const unit = rosUnit(path, type);
    take(unit ? `${path} (${unit})` : path, value);
  });
}

/** `text` is the bag's own definition. The sensors above are read by the standard one. */
export function rosFormat(writtenType: string, encoding: string, text = ''): TopicFormat | null {
  const type = writtenType.replace('/msg/', '/');
  if (!['ros1', 'cdr'].includes(encoding)) return null;
  const [ros2, kind] = [encoding === 'cdr', Object.hasOwn(KINDS, type) ? KINDS[type] : null];
  const definitions = (kind ? null : ownDefinition(text, ros2)) ?? standardDefinition(type, ros2);
  if (!definitions) return null;
  let reader: { readMessage(bytes: Uint8Array): unknown } | undefined;
  return {
    type,
    usual: kind !== null,
    decode(bytes, take) {
      reader ??= ros2
        ? new CdrReader(definitions, { timeType: 'sec,nsec' })
        : new Ros1Reader(definitions);
      const message = reader.readMessage(bytes) as Fields;
      if (kind) kind.row(message).forEach((value, i) => take(kind.headers[i], value));
      else takeFields(type, message, take);
      const { sec, nsec, nanosec } = message.header?.stamp ?? {};
      return sec === undefined ? null : nanoseconds({ sec, nsec: nsec ?? nanosec ?? 0 });
    },
  };
}

export const nanoseconds = ({ sec, nsec }: { sec: number; nsec: number }): bigint =>
  BigInt(sec) * 1_000_000_000n + BigInt(nsec);
