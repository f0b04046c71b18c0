/** Tells the digits that belong to a label, as in `A0`, `m/s^2` and `Sensor 2:`, from values. */
import { parseUnit } from '#shared/base/units/units';
import { tokenValue, type Split } from '../text/split-numbers';
import { keepChanging, levelsDiffer, takesTurns } from './recurrence';

/** What numbers the sensors of one stream. */
export const SENSOR_NUMBER =
  /(?:^|[^\p{L}])(?:id|sensor|imu|mpu|ch|chan|channel|node|addr|address|dev|device|motor|adc|pin|port|bus)(?:[ _]?(?:id|no|nr|num|number))?\W*$/iu;
const MOST_LABELS = 32;
const MOST_UNNAMED_SENSORS = 8;

/** The other numbers stand at a level of their own with each of 0, 1, 2, …. */
function numbersSensors(lines: readonly Split[], slot: number): boolean {
  const labels = lines.map(({ tokens }) => tokens[slot]);
  const count = new Set(labels).size;
  const others = lines.map(({ tokens }) => tokens.toSpliced(slot, 1).map(tokenValue));
  return (
    count <= MOST_UNNAMED_SENSORS &&
    labels.every((label) => Number(label) <= count) &&
    lines.length >= 10 * count &&
    others[0].length >= 2 &&
    levelsDiffer(others, labels)
  );
}

function isLabel(lines: readonly Split[], slot: number): boolean {
  const { texts, tokens } = lines[0];
  const [before, after] = [texts[slot], texts[slot + 1]];
  const cells = lines.map((line) => line.tokens[slot]);
  const distinct = new Set(cells).size;
  if (distinct > Math.max(1, Math.min(MOST_LABELS, cells.length / 2))) return false;
  if (!cells.every((cell) => /^-?\d+$/.test(cell))) return false;
  const glued = (i: number): boolean => /[\p{L}_]$/u.test(texts[i]);
  const last = slot === tokens.length - 1;
  const introduces = !last && /^[\])"']*\s*[:=]/.test(after);
  const assigned = /[:=]["\s]*$/.test(before);

  if (distinct > 1) {
    if (glued(slot) && introduces) return true;
    const opens = slot === 0 && !/\p{L}/u.test(before) && /^\s*[\])>].*[:=]/.test(after);
    const named = SENSOR_NUMBER.test(before) || (introduces && !assigned) || opens;
    if (!takesTurns(cells)) return named && keepChanging(cells);
    return named || (glued(slot) && !last) || numbersSensors(lines, slot);
  }
  if (
    /(?:\^|\*\*|\/s(?:ec)?|\bms\/)$/.test(before) ||
    (/\bs$/.test(before) && /^-[12]$/.test(cells[0]))
  )
    return true;
  const [word = ''] = /^[\p{L}_]+/u.exec(after) ?? [];
  // In `X512 Y300` the digits are the values, and in `MPU6050` and `28FF64` they are not.
  if (glued(slot)) {
    const inName = /[\p{L}\d]{2}$/u.test(before) ? last || word !== '' : false;
    return introduces || inName || tokens.some((_, i) => i > slot && !glued(i));
  }
  if (word.length > 1 && !last && (!assigned || word === after) && !parseUnit(word)) return true;
  return introduces && /\p{L}\s?[[(#.]?$/u.test(before);
}

/** For each number of lines that share a skeleton, whether it is part of a label. */
export const findLabelDigits = (lines: readonly Split[]): boolean[] =>
  lines[0].tokens.map((_, slot) => isLabel(lines, slot));

/** The line with those digits as text. */
export function withLabelDigits(split: Split, inLabel: readonly boolean[]): Split {
  if (!inLabel.includes(true)) return split;
  const folded: Split = { texts: [split.texts[0]], tokens: [] };
  split.tokens.forEach((token, slot) => {
    if (inLabel[slot]) folded.texts[folded.tokens.length] += token + split.texts[slot + 1];
    else
      [folded.tokens[folded.tokens.length], folded.texts[folded.texts.length]] = [
        token,
        split.texts[slot + 1],
      ];
  });
  return folded;
}
