/** Finds the places of a line that hold hexadecimal numbers, and respells them in decimal. */
import { median, moments } from '#shared/base/numerics/statistics';
import { warning } from '#shared/base/problems/problem';
import type { Detection, LineFormat, TextOptions } from './line-format';
import { respelled } from './respelled';

const WORD = /[\p{L}\d_.+-]+/gu;
const BARE = /^(?:[\dA-F]{1,8}|[\da-f]{1,8})$/;
const PREFIXED = /^0x[\da-f]{1,12}$/i;
const LETTER = /[a-f]/i;
/** Hexadecimal numbers of any spread have a letter in more cells than this. */
const SURE_SHARE = 0.15;

const MOST_TAGS = 4;

const wordsOf = (line: string): string[] => line.match(WORD) ?? [];
const valueOf = (cell: string): number => parseInt(cell, 16);

/** Lines with one key have their numbers in the same places. */
function keyOf(line: string): string {
  const words = wordsOf(line);
  const tag = /^[\p{L}_]+$/u.test(words[0]) && !BARE.test(words[0]) ? words[0] : '';
  return `${words.length} ${tag} ${line.replace(WORD, '').replace(/\s/g, '')}`;
}

/** Hexadecimal numbers that had passed from 9 to 10, or taken many values, would have shown a letter. */
function surelyDecimal(cells: string[]): boolean {
  const all = cells.filter((cell) => !LETTER.test(cell)).map(Number);
  const values = new Set(all);
  // A single one may be the far tail of the noise.
  const recurs = (value: number): boolean => all.indexOf(value) !== all.lastIndexOf(value);
  const carries = (value: number): boolean =>
    value % 10 === 9 && recurs(value) && recurs(value + 1);
  return values.size > 20 || [...values].some(carries);
}

function fitsAmong(cell: string, others: string[]): boolean {
  const values = others.map(valueOf);
  const { min, max } = moments(values);
  const asLong = others.some(({ length }) => length === cell.length);
  return asLong && Math.abs(valueOf(cell) - median(values)) <= 2 * (max - min) + 16;
}

/** `A0` and `acc` are labels, and so are `1A` and `F12` where all are such; `25C` has a unit, and `1e5` is a power of ten. */
function isSpeltOtherwise(cells: string[], lettered: string[]): boolean {
  const letters = new Set(lettered.map((cell) => cell.replace(/\d/g, ''))).size;
  const most = (form: RegExp): boolean =>
    cells.filter((cell) => form.test(cell)).length >= 0.9 * cells.length;
  return (
    (letters <= MOST_TAGS &&
      most(new Set(cells).size <= MOST_TAGS ? /^[a-f]+\d*$/i : /^(?=.{1,3}$)[a-f]+\d*$/i)) ||
    [/^\d+A$/, /^\d+C$/, /^\d+F$/].some(most) ||
    [/^\d\d?[A-F]$/, /^[A-F]\d\d?$/].some((form) => cells.every((cell) => form.test(cell))) ||
    lettered.every(
      (cell) =>
        /^[1-9]\d{0,2}e\d\d?$/i.test(cell) &&
        cell.length !== cells.find((each) => !LETTER.test(each) && each[0] === '0')?.length,
    )
  );
}

type Reading = 'prefixed' | 'bare' | 'unsure' | 'constant' | 'other';

function readingOf(all: string[]): Reading {
  if (all.filter((cell) => PREFIXED.test(cell)).length > all.length / 2) return 'prefixed';
  const cells = all.filter((cell) => BARE.test(cell));
  if (cells.length < Math.max(4, 0.9 * all.length)) return 'other';
  const lettered = cells.filter((cell) => LETTER.test(cell));
  const plain = cells.filter((cell) => !LETTER.test(cell));
  if (lettered.length === 0) return surelyDecimal(cells) ? 'other' : 'unsure';
  if (isSpeltOtherwise(cells, lettered)) return 'other';
  // A few codes, such as `E1` or a device's id, do not make the numbers around them hexadecimal.
  const varied = new Set(lettered).size > MOST_TAGS;
  if (plain.length === 0) return varied ? 'bare' : 'constant';
  if (varied && lettered.length >= SURE_SHARE * cells.length) return 'bare';
  const fits = (cell: string): boolean => cell.length > 1 && fitsAmong(cell, plain);
  // Many different letters among the numbers outweigh a stray 20 after 19.
  if (varied && lettered.every(fits)) return 'bare';
  return lettered.some(fits) && !surelyDecimal(plain) ? 'bare' : 'other';
}

interface Group {
  cells: string[][];
  readings: Reading[];
}

function groupsOf(
  lines: string[],
  forced: boolean,
): { groups: Map<string, Group>; names: string[] } {
  const byKey = new Map<string, string[]>();
  for (const line of lines) {
    const key = keyOf(line);
    byKey.set(key, [...(byKey.get(key) ?? []), line]);
  }
  const names: string[] = [];
  const groups = [...byKey].map(([key, own]): [string, Group] => {
    // A header such as `a,b,c` looks like numbers.
    const wordy = own.filter((line) => wordsOf(line).every((word) => /^\D/.test(word)));
    if (wordy[0] === own[0] && wordy.length < own.length / 2) names.push(own[0]);
    const rows = own.filter((line) => !names.includes(line)).map(wordsOf);
    const cells = rows[0].map((_, i) => rows.map((row) => row[i]));
    const alone = cells.map(readingOf);
    const widths = cells.map((each) => [...new Set(each.map(({ length }) => length))].join());
    const likeBare = (i: number): boolean =>
      /^[2-8]$/.test(widths[i]) &&
      alone.some((each, k) => each === 'bare' && widths[k] === widths[i]);
    const readings = alone.map((reading, i) =>
      ['unsure', 'constant'].includes(reading) && (forced || likeBare(i)) ? 'bare' : reading,
    );
    return [key, { cells, readings }];
  });
  return { groups: new Map(groups), names };
}

const REMEDIES = [{ set: 'base' as const, value: '16' }];

/** A letter may first come long after the format was settled. */
function watchingForLetters(inner: LineFormat, groups: Map<string, Group>): LineFormat {
  let told = false;
  return {
    get source() {
      return inner.source;
    },
    get plain() {
      return inner.plain;
    },
    read(line, emit, arrivalS) {
      const verdict = inner.read(line, emit, arrivalS);
      if (verdict === 'read' || verdict === 'skipped' || told) return verdict;
      const words = wordsOf(line);
      const { readings = [], cells = [] } = groups.get(keyOf(line)) ?? {};
      const cell = words.find(
        (word, i) =>
          readings[i] === 'unsure' &&
          BARE.test(word) &&
          LETTER.test(word) &&
          /\d/.test(word) &&
          fitsAmong(word, cells[i]),
      );
      told = cell !== undefined;
      const message = `"${cell}" is hexadecimal, but the numbers before it were read as decimal.`;
      if (told) inner.source.problems.push(warning('lateHexadecimal', message, REMEDIES));
      return verdict;
    },
    blank: () => inner.blank?.(),
    flush: (emit) => inner.flush(emit),
  };
}

export function detectInAnyBase(
  lines: string[],
  { base }: TextOptions,
  detect: (lines: string[]) => Detection | null,
): Detection | null {
  if (base === '10') return detect(lines);
  const { groups, names } = groupsOf(lines.filter(Boolean), base === '16');
  const some = (...wanted: Reading[]): boolean =>
    [...groups.values()].some(
      ({ readings, cells }) =>
        cells[0]?.length > 1 && wanted.every((reading) => readings.includes(reading)),
    );
  const respell = (line: string): string => {
    const { readings = [] } = groups.get(keyOf(line)) ?? {};
    let place = 0;
    return names.includes(line)
      ? line
      : line.replace(WORD, (word) =>
          (readings[place++] === 'bare' && BARE.test(word)) || PREFIXED.test(word)
            ? String(valueOf(word))
            : word,
        );
  };
  const any = some('bare') || some('prefixed');
  const found = detect(any ? lines.map(respell) : lines);
  if (!found) return null;
  if (some('bare', 'unsure')) {
    const message =
      'Some columns are hexadecimal. Those that show no letter were read as decimal, and may not be.';
    found.format.source.problems.push(warning('hexadecimal', message, REMEDIES));
  }
  const format = any ? respelled(found.format, 'hexadecimal', respell) : found.format;
  return { ...found, format: some('unsure') ? watchingForLetters(format, groups) : format };
}
