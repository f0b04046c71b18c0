import { expect, test } from 'vitest';
import { findPortAgain, isPassingName } from '#main/acquisition/sources/find-port-again';
import { toDataset } from '#shared/data/reading/to-dataset';
import { TextParser } from '#shared/data/stream/text-parser';
import { TableBuilder } from '#shared/data/table/table-builder';
import { gapsOf } from '#shared/data/time/timeline';
import { range } from '../../../support/tables';

/** 10 s at 100 Hz, then 30 s unplugged, six times over. Lines arrive in fours. */
function unplugged(header, lineAt, settings) {
  const builder = new TableBuilder();
  const parser = new TextParser(builder, { live: true });
  parser.push(`${header}\n`, 0);
  for (const stretch of range(6)) {
    if (stretch > 0) {
      parser.resume();
      parser.push('5\n', 40 * stretch - 0.05);
    }
    for (const i of range(1000))
      parser.push(
        `${lineAt(i, 4000 * stretch + i)}\n`,
        40 * stretch + 0.04 * Math.floor(i / 4 + 1),
      );
    parser.push('12', 40 * stretch + 10);
  }
  parser.end();
  const reconnectsS = range(5, (i) => 40 * (i + 1) - 0.1);
  return toDataset(builder.table({ ...parser.source, reconnectsS }, parser.rejected), settings);
}

test.each([
  ['a clock that ran on', 't (ms),x', (_, k) => `${10 * k},${Math.sin(k)}`],
  ['a clock that started again', 't (ms),x', (i) => `${10 * i},${Math.sin(i)}`],
  ['a clock of no stated unit that started again', 'time,x', (i) => `${10 * i},${Math.sin(i)}`],
  ['a 16-bit clock', 't (ms),x', (_, k) => `${(10 * k) % 65536},${Math.sin(k)}`],
  ['an 8-bit counter', 'seq,x', (_, k) => `${k % 256},${Math.sin(k)}`],
  ['no clock', 'x,y', (i) => `${Math.cos(i)},${Math.sin(i)}`],
  ['a given rate', 'x,y', (i) => `${Math.cos(i)},${Math.sin(i)}`, { rateHz: 100 }],
])('each outage is one gap of its true length, with %s', (_, header, lineAt, settings = {}) => {
  const { rows, timeline, rejected } = unplugged(header, lineAt, settings);
  expect([rows, rejected.count, timeline.rateHz]).toEqual([6000, 0, expect.closeTo(100, 1)]);
  expect(gapsOf(timeline).map(({ lengthS }) => lengthS)).toEqual(
    range(5, () => expect.closeTo(30, 1)),
  );
});

test('a USB device is found under its new name, and never mistaken for another', () => {
  const usb = (n, serialNumber = null) => ({
    path: `usb${n}`,
    vendorId: '1a86',
    productId: '7523',
    serialNumber,
  });
  expect(findPortAgain('usb0', [usb(0, 'A')], [usb(0, 'B'), usb(1, 'A')])).toBe('usb1');
  expect(findPortAgain('usb0', [usb(0, 'A')], [usb(0, 'B')])).toBeNull();
  expect(findPortAgain('usb0', [usb(0), usb(1)], [usb(1)])).toBeNull();
  expect(findPortAgain('usb0', [usb(0), usb(1)], [usb(1), usb(2)])).toBe('usb2');
  expect(findPortAgain('usb0', [usb(0)], [usb(1), usb(2)])).toBeNull();
  expect(findPortAgain('link', [], [])).toBe('link');
  expect(['/dev/pts/3', '/dev/ttyS3'].map(isPassingName)).toEqual([true, false]);
});
