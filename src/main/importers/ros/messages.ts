/** The ROS messages that are read, as rows of numbers. Their units are those of REP 103. */
import { ros1, ros2humble } from '@foxglove/rosmsg-msgs-common';
import { MessageReader as Ros1Reader } from '@foxglove/rosmsg-serialization';
import { MessageReader as CdrReader } from '@foxglove/rosmsg2-serialization';
import type { TopicFormat } from './topics';

type Vector = Record<'x' | 'y' | 'z', number>;
type Definition = (typeof ros1)['sensor_msgs/Imu'];

interface Fields {
  header: { stamp: { sec: number; nsec: number } };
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

export const READ_TYPES = Object.keys(KINDS);

function withDependencies(all: Record<string, Definition>, type: string): Definition[] {
  const inner = all[type].definitions.filter(({ isComplex }) => isComplex);
  return [...new Set([all[type], ...inner.flatMap((field) => withDependencies(all, field.type))])];
}

/** By the standard definition, never the file's: the ROS 1 reader compiles what it is given. */
export function rosFormat(writtenType: string, encoding: string): TopicFormat | null {
  const type = writtenType.replace('/msg/', '/');
  if (!READ_TYPES.includes(type) || !['ros1', 'cdr'].includes(encoding)) return null;
  const reader: { readMessage(bytes: Uint8Array): unknown } =
    encoding === 'ros1'
      ? new Ros1Reader(withDependencies(ros1, type))
      : new CdrReader(withDependencies(ros2humble, type), { timeType: 'sec,nsec' });
  const { headers, row } = KINDS[type];
  return {
    type,
    headers,
    decode(bytes) {
      const message = reader.readMessage(bytes) as Fields;
      return { stampNs: nanoseconds(message.header.stamp), values: row(message) };
    },
  };
}

export const nanoseconds = ({ sec, nsec }: { sec: number; nsec: number }): bigint =>
  BigInt(sec) * 1_000_000_000n + BigInt(nsec);
