/** A fixed-size binary frame, as the user describes it: `AA55 le t:u32 gx:i16 _:u8 crc8`. */
import crc16ccitt from 'crc/calculators/crc16ccitt';
import crc16modbus from 'crc/calculators/crc16modbus';
import crc8 from 'crc/calculators/crc8';
import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { parseScale } from '#shared/base/units/parse-value';
import { NAMED_FRAMES } from '../devices/witmotion';
import { LIMITS } from '../table/limits';

type Read = (view: DataView, at: number, little: boolean) => number;

const u24: Read = (view, at, little) =>
  view.getUint16(little ? at : at + 1, little) + 2 ** 16 * view.getUint8(little ? at + 2 : at);

const FIELD_TYPES = new Map<string, [bytes: number, read: Read]>([
  ['u8', [1, (view, at) => view.getUint8(at)]],
  ['i8', [1, (view, at) => view.getInt8(at)]],
  ['u16', [2, (view, at, little) => view.getUint16(at, little)]],
  ['i16', [2, (view, at, little) => view.getInt16(at, little)]],
  ['u24', [3, u24]],
  ['i24', [3, (view, at, little) => (u24(view, at, little) << 8) >> 8]],
  ['u32', [4, (view, at, little) => view.getUint32(at, little)]],
  ['i32', [4, (view, at, little) => view.getInt32(at, little)]],
  ['f32', [4, (view, at, little) => view.getFloat32(at, little)]],
  ['f64', [8, (view, at, little) => view.getFloat64(at, little)]],
]);

const CHECKSUMS = new Map<string, [type: string, of: (bytes: Uint8Array) => number]>([
  ['xor8', ['u8', (bytes) => bytes.reduce((all, byte) => all ^ byte, 0)]],
  ['sum8', ['u8', (bytes) => bytes.reduce((all, byte) => all + byte, 0) % 256]],
  ['crc8', ['u8', crc8]],
  ['crc16-ccitt', ['u16', crc16ccitt]],
  ['crc16-modbus', ['u16', crc16modbus]],
]);

export interface FrameLayout {
  sync: number[];
  size: number;
  fields: { name: string; read(view: DataView, frame: number): number }[];
  /** Null without a checksum. */
  holds: ((bytes: Uint8Array, view: DataView, frame: number) => boolean) | null;
}

export const FRAME_EXAMPLE = 'AA55 le t:u32 gx:i16 gy:i16 gz:i16 crc8';

export const FRAME_HELP =
  `The sync bytes, le or be, each NAME:TYPE or NAME:TYPE*SCALE (${[...FIELD_TYPES.keys()].join(', ')}; _ skips), ` +
  `and any checksum (${[...CHECKSUMS.keys()].join(', ')}; with +sync it covers those too). ` +
  `Part several kinds of frame by |, or give a name: ${[...NAMED_FRAMES.keys()].join(', ')}.`;

function refuse(fault: string): never {
  throw new InputError('badValue', `${fault} A frame is described like "${FRAME_EXAMPLE}".`);
}

/** One for each kind of frame in a stream. */
export function parseFrameLayouts(text: string): FrameLayout[] {
  const layouts = (NAMED_FRAMES.get(text.trim().toLowerCase()) ?? text)
    .split(/\s\|\s/)
    .map(parseLayout);
  const { length } = layouts.flatMap(({ fields }) => fields);
  if (length === 0) refuse('The frame has no fields.');
  if (length > LIMITS.columns) refuse(`The most fields are ${LIMITS.columns}.`);
  return layouts;
}

function parseLayout(text: string): FrameLayout {
  const [first = '', order = '', ...words] = text.trim().split(/[\s,]+/);
  const hex = /^(?:0x)?((?:[\da-f]{2}){1,8})$/i.exec(first)?.[1];
  if (!hex) refuse('A frame starts with its sync bytes, in hexadecimal.');
  if (!/^[lb]e$/i.test(order)) refuse('After the sync bytes comes the byte order, le or be.');
  const little = order.toLowerCase() === 'le';
  const sync = Array.from(hex.matchAll(/../g), ([byte]) => parseInt(byte, 16));
  const layout: FrameLayout = { sync, size: sync.length, fields: [], holds: null };

  const place = (type: string): FrameLayout['fields'][number]['read'] => {
    const [bytes, read] =
      FIELD_TYPES.get(type) ??
      refuse(`"${type}" is not a type. The types are ${formatList([...FIELD_TYPES.keys()], 20)}.`);
    const offset = layout.size;
    layout.size += bytes;
    return (view, frame) => read(view, frame + offset, little);
  };
  for (const word of words) {
    if (layout.holds) refuse('The checksum comes last.');
    const [, name, type, factor] = /^(.+):(\w+)(?:\*(.+))?$/.exec(word) ?? [];
    if (name) {
      const read = place(type.toLowerCase());
      const scale = factor ? parseScale(factor) : 1;
      if (name !== '_')
        layout.fields.push({ name, read: (view, frame) => scale * read(view, frame) });
      continue;
    }
    const [kind, withSync] = word.toLowerCase().split(/(\+sync)$/);
    const [stored, checksumOf] =
      CHECKSUMS.get(kind) ??
      refuse(`"${word}" is neither NAME:TYPE nor a checksum: ${[...CHECKSUMS.keys()].join(', ')}.`);
    const [from, to] = [withSync ? 0 : sync.length, layout.size];
    const read = place(stored);
    layout.holds = (bytes, view, frame) =>
      checksumOf(bytes.subarray(frame + from, frame + to)) === read(view, frame);
  }
  return layout;
}
