/** Names the numbers of a line from the text around them. */
import { AXES } from '#shared/base/units/quantities';
import { quantityOfName } from '../meaning/column-header';
import { leadingUnit, statedUnit } from './slot-units';

export interface SlotName {
  /** Empty where the text says nothing of it. */
  name: string;
  unit: string;
  /** The group that it stands in, which a name does not need unless another has it too. */
  group: string;
}

const PARTING = /[:=,;|{}()[\]<>\t"'*$@!~&]+|\s{2,}|\.\s+|\s-+\s/;
const AXIS = /^[xyzw](?:[- _]?axis)?$/i;
const LETTERS = /^(?:ypr|rpy|hpr|rgb|wxyz|xyzw)$/i;
/** The value of a key that holds a word, as in `state=IDLE ax=1`. */
const WORD_VALUE = /(?:(?<==)|(?<=\b(?:state|status|mode)\s*[:=]\s*))\p{L}+(?= +\p{L})/giu;

export function phrasesOf(text: string): string[] {
  return text
    .replace(WORD_VALUE, '$&,')
    .split(PARTING)
    .map((phrase) => phrase.replace(/^[^\p{L}\d]+|[^\p{L}\d]+$/gu, '').slice(-64))
    .filter(Boolean);
}

const spaced = (...words: (string | undefined)[]): string => words.filter(Boolean).join(' ');

/** Each number's unit, and the text that is left before it. */
function takeUnits(texts: readonly string[]): { units: string[]; labels: string[] } {
  const found = texts.slice(1).map(leadingUnit);
  const wordy = (text: string): boolean => /\p{L}/u.test(text);
  // A lone word between two numbers belongs to the first in `1 V 2 A`, and to the second in `V 1 A 2`.
  const trailing = !wordy(texts[0]) || Boolean(found.at(-1)?.[0]);
  const taken = found.map(([unit, rest], i): [string, string] =>
    trailing || wordy(rest) || /[,;|]/.test(rest) ? [unit, rest] : ['', texts[i + 1]],
  );
  const labelsTrail =
    !wordy(texts[0]) && texts.slice(1).every((text) => /^ ?[\p{L}°%][^:=]*$/u.test(text));
  const before = [texts[0], ...taken.map(([, rest]) => rest)].slice(0, -1);
  const stated = (labelsTrail ? taken.map(([, rest]) => rest) : before).map(statedUnit);
  return {
    units: taken.map(([unit], i) => unit || stated[i][0]),
    labels: stated.map(([, rest]) => rest),
  };
}

/** The names of `count` numbers that follow one label. */
function listNames(text: string, count: number, heading: string): string[] {
  const phrases = phrasesOf(text);
  const label = phrases.at(-1) ?? heading;
  const listed = new RegExp(
    String.raw`^(.*?)((?:[\p{L}\d_]+ ?[,/] ?|\b\p{L} ){${count - 1}}[\p{L}\d_]+)[^\p{L}\d]*$`,
    'u',
  ).exec(text);
  // `a/g` is one label.
  if (listed && (count > 2 || !listed[2].includes('/'))) {
    const group = phrasesOf(listed[1]).at(-1) ?? heading;
    return listed[2].split(/[,/ ]+/).map((word) => spaced(AXIS.test(word) ? group : '', word));
  }
  const sensors = label.split(/\s*[/+]\s*/);
  if (count === 3 * sensors.length && (count === 3 || sensors.every(quantityOfName))) {
    const letters = LETTERS.test(label) ? [...label] : AXES;
    return sensors.flatMap((each) =>
      letters.map((axis) => each && `${each.replace(/ xyz$/i, '')} ${axis}`),
    );
  }
  return Array.from({ length: count }, (_, i) => label && `${label} ${i + 1}`);
}

/** One unit that is written once serves all of a list, or of an x, y and z. */
function shareUnit(slots: SlotName[]): void {
  const units = new Set(slots.map(({ unit }) => unit).filter(Boolean));
  if (units.size === 1) for (const slot of slots) [slot.unit] = units;
}

/** `heading` is a line above that these numbers stand under. */
export function nameSlots(texts: readonly string[], heading = ''): SlotName[] {
  const { units, labels } = takeUnits(texts);
  const [headingUnit, headingText] = statedUnit(heading);
  const slots: SlotName[] = [];
  let group = phrasesOf(headingText).at(-1) ?? '';
  let axisGroup = group;
  while (slots.length < labels.length) {
    const start = slots.length;
    const phrases = phrasesOf(labels[start]);
    let end = start + 1;
    while (end < labels.length && !/[\p{L}\d)\]}]/u.test(labels[end])) end++;
    const label = phrases.pop() ?? '';
    if (phrases.length > 0)
      axisGroup = group = phrases.findLast(quantityOfName) ?? phrases.at(-1) ?? '';
    const own = (name: string, i: number): SlotName => ({ name, unit: units[start + i], group });
    if (end - start > 1) {
      const list = listNames(labels[start], end - start, start === 0 ? group : '').map(own);
      const closed = /^\s*[)\]}]/.test(texts[end]);
      if (list.length === 3 || closed || !leadingUnit(texts[end])[0]) shareUnit(list);
      slots.push(...list);
    } else if (AXIS.test(label)) {
      slots.push(own(spaced(axisGroup, label), 0));
    } else {
      // In `Rotation X: 1, Y: 2, Z: 3` the first word belongs to all three.
      axisGroup = /^(.+)[ _.][xyw]$/i.exec(label)?.[1] ?? '';
      slots.push(own(label || (labels.length === 1 ? group : ''), 0));
    }
  }
  slots.forEach((slot, i) => {
    const trio = slots.slice(Math.max(0, i - 2), i + 1);
    const ends = trio.map(({ name }) => name.slice(-1).toLowerCase()).join('');
    if (
      ends === 'xyz' ||
      /^(?:roll|pitch|yaw|heading){3}$/i.test(trio.map(({ name }) => name).join(''))
    )
      shareUnit(trio);
    slot.unit ||= headingUnit;
  });
  const repeated = (slot: SlotName): boolean =>
    slots.some((other) => other.name === slot.name && other.group !== slot.group);
  return slots.map((slot) =>
    slot.name && repeated(slot) ? { ...slot, name: spaced(slot.group, slot.name) } : slot,
  );
}
