/** Small logs in the formats of other people's devices, written from their specifications. */
import { AZ, GX, ROWS } from './imported';
import { range } from './tables';

function sentence(body) {
  const checksum = [...Buffer.from(body)].reduce((all, byte) => all ^ byte, 0);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** 2 Hz from just before midnight. The first has no fix. */
export const nmeaLog = (fixes) =>
  range(fixes, (k) => {
    const time = new Date(86_390_000 + 500 * k).toISOString().slice(11, 22).replaceAll(':', '');
    return [
      `GNRMC,${time},${k ? 'A' : 'V'},4530.0000,N,07315.0000,W,10.0,84.4,230324,,`,
      `GNGGA,${time},4530.0000,N,07315.0000,W,${k ? 1 : 0},08,0.9,50.5,M,-32.0,M,,`,
      'GPGSV,1,1,01,07,79,048,42',
    ]
      .map(sentence)
      .join('');
  }).join('');

/** Level, at 25 °C, turning at 8 counts about x and facing 90°. */
export function witMotionBytes(samples) {
  const frame = (type, ...values) => {
    const bytes = [0x55, type, ...new Uint8Array(Int16Array.from(values).buffer)];
    return [...bytes, bytes.reduce((all, byte) => all + byte) % 256];
  };
  const sample = [
    frame(0x50, 1, 2, 3, 4),
    frame(0x51, 0, 0, 2048, 2500),
    frame(0x52, 8, 0, 0, 0),
    frame(0x53, 0, 0, 16384, 0),
  ];
  return Buffer.from([7, 7, ...range(samples, () => sample).flat(2)]);
}

export const ARDUPILOT_LOG = [
  'FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns',
  'FMT, 130, 35, IMU, QBffB, TimeUS,I,GyrX,AccZ,GH',
  'FMT, 131, 19, BARO, Qf, TimeUS,Press',
  'FMT, 132, 19, MSG, QZ, TimeUS,Message',
  'MSG, 900000, Ready, set',
  ...range(ROWS, (i) => [
    `IMU, ${1e6 + 1e4 * i}, 0, ${GX[i]}, ${AZ[i]}, 1`,
    `IMU, ${1e6 + 1e4 * i}, 1, ${-GX[i]}, 0, 1`,
    ...(i % 5 ? [] : [`BARO, ${1e6 + 1e4 * i + 300}, 101300`]),
  ]).flat(),
  '',
].join('\r\n');

export function ulogBytes() {
  const typed = (Type, ...values) => Buffer.from(Type.from(values).buffer);
  const message = (type, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return [typed(Uint16Array, body.length), Buffer.from(type), body];
  };
  const stamp = (i) => typed(BigUint64Array, BigInt(1e6 + 1e4 * i));
  return Buffer.concat([
    Buffer.from('ULog\x01\x12\x35\x01'),
    stamp(0),
    ...message(
      'F',
      'sensor_combined:uint64_t timestamp;float[3] gyro_rad;float[3] accelerometer_m_s2;',
    ),
    ...message('F', 'cpuload:uint64_t timestamp;float load;'),
    ...message('A', [0, 0, 0], 'sensor_combined'),
    ...message('A', [0, 1, 0], 'cpuload'),
    ...range(ROWS, (i) => [
      ...message('D', [0, 0], stamp(i), typed(Float32Array, GX[i], 0, 0, 0, 0, AZ[i])),
      ...(i % 10 ? [] : message('D', [1, 0], stamp(i), typed(Float32Array, 0.5))),
    ]).flat(),
  ]);
}
