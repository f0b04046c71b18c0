/** Teleplot's full line, `>name:milliseconds:value§unit|flags`, of which all but the name and value may be left out. */
import { detectPairs, type Pair } from './labelled-format';
import type { Detection } from './line-format';
import { readNumber } from './scan-number';

const LINE =
  /^>([^:|]{1,64}):(?:(\d+\.?\d*):)?([^:;§|]+)(?:§([^|]{0,40}))?(?:\|(?:np|g|clr|,)*)?\s*$/;

function readTeleplot(line: string): Pair[] | null {
  const [, name, stamp, written = '', unit = ''] = LINE.exec(line) ?? [];
  const value = readNumber(written, '.');
  if (!name || value === undefined) return null;
  // After a comma comes the name of the widget that shows it.
  const label = name.split(',')[0].trim();
  const time = stamp ? [{ label: 'timestamp', value: Number(stamp), unit: 'ms', stamp: true }] : [];
  return [...time, { label, value, unit: unit.trim() }];
}

export function detectTeleplot(lines: string[]): Detection | null {
  return detectPairs(lines, readTeleplot, 'Teleplot lines');
}
