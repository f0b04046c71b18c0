import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parserFor } from '#shared/data/stream/parser-for';
import { TableBuilder } from '#shared/data/table/table-builder';
import { range } from '../../../support/tables';

function parse(frame, bytes, cuts = []) {
  const builder = new TableBuilder();
  const parser = parserFor(builder, { frame });
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  ends.forEach((end, i) => parser.push(bytes.subarray(ends[i - 1] ?? 0, end)));
  parser.end();
  const table = parser.source && builder.table(parser.source, parser.rejected);
  return {
    columns: table?.values.map((column) => [...column]) ?? [],
    rejected: parser.rejected.count,
  };
}

// The check values of the CRC catalogue, for the ASCII digits 1 to 9.
test.each([
  ['le', 'crc8', 'F4'],
  ['be', 'crc16-ccitt', '29B1'],
  ['le', 'crc16-modbus', '374B'],
  ['le', 'xor8', '31'],
  ['le', 'sum8', 'DD'],
  ['le', 'sum8+sync', '32'],
])('%s %s holds for its published value and for no other', (order, checksum, value) => {
  const layout = `55 ${order} a:u8 _:f64 ${checksum}`;
  const frame = Buffer.concat([Buffer.from('U123456789'), Buffer.from(value, 'hex')]);
  expect(parse(layout, frame).columns).toEqual([[49]]);
  frame[3] ^= 4;
  expect(parse(layout, frame).columns).toEqual([]);
});

test.each(['LE', 'BE'])('every type reads as Node writes it, %s', (order) => {
  const frame = Buffer.alloc(33, 0xaa);
  frame[`writeInt${order}`](-5, 1, 1);
  frame[`writeUInt${order}`](250, 2, 1);
  [2, 3, 4].reduce((at, size) => {
    frame[`writeInt${order}`](-1234, at, size);
    return frame[`writeUInt${order}`](2 ** (8 * size) - 2, at + size, size);
  }, 3);
  frame[`writeFloat${order}`](-1.5, 21);
  frame[`writeDouble${order}`](Math.PI, 25);
  const types = 'i8 u8 i16 u16 i24 u24 i32 u32 f32 f64'.replace(/\w+/g, '$&:$&');
  expect(parse(`AA ${order} ${types}`, frame).columns.flat()).toEqual([
    -5,
    250,
    -1234,
    65_534,
    -1234,
    2 ** 24 - 2,
    -1234,
    2 ** 32 - 2,
    -1.5,
    Math.PI,
  ]);
});

const cuts = fc.array(fc.nat(), { maxLength: 30 });

test('a lost byte costs its frame or a neighbour too, and never gives a wrong row', () => {
  // The value holds the sync bytes, as real data sometimes does.
  const frames = range(60, (i) => [
    0xaa,
    0x55,
    i,
    i === 30 ? 0xaa : 7,
    i === 30 ? 0x55 : 1,
    200 - i,
  ]);
  fc.assert(
    fc.property(fc.nat(359), cuts, (lost, at) => {
      const bytes = Buffer.from(frames.flat().toSpliced(lost, 1));
      const { columns } = parse('AA55 le n:u8 _:u16 check:u8', bytes, at);
      expect(columns[0].length).toBeGreaterThanOrEqual(58);
      expect(columns[0].map((n) => 200 - n)).toEqual(columns[1]);
    }),
  );
});

test('how any bytes are split makes no difference', () => {
  const bytes = fc.array(fc.constantFrom(0xaa, 0x55, 0, 1), { maxLength: 300, size: 'max' });
  const layouts = fc.constantFrom('AA le a:u8', 'AA55 be a:i16', 'AA le a:u16 xor8');
  fc.assert(
    fc.property(layouts, bytes, cuts, (layout, list, at) => {
      expect(parse(layout, Buffer.from(list), at)).toEqual(parse(layout, Buffer.from(list)));
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['t:u32', /sync bytes/],
  ['AA t:u32', /byte order/],
  ['AA le t:int', /"int" is not a type/],
  ['AA le t:u8 crc7', /"crc7" is neither/],
  ['AA le crc8 t:u8', /comes last/],
  ['AA le _:u8', /no fields/],
])('the layout "%s" is refused', (layout, reason) => {
  expect(() => parse(layout, Buffer.alloc(1))).toThrow(reason);
});
