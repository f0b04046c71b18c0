/** A line as its numbers and the text between them. */
import { readNumber } from './scan-number';

/** `texts` has one more than `tokens`: what stands before each, and after the last. */
export interface Split {
  texts: string[];
  tokens: string[];
}

/** How a stream uses the signs that may or may not belong to a number. */
export interface Spelling {
  decimalComma?: boolean;
  /** In `x-1.5` and `x--1.5`, the first dash only parts. */
  dashParts?: boolean;
  /** `12:34:56` is three numbers. */
  noClocks?: boolean;
}

const CLOCK = String.raw`\d{1,4}:[0-5]?\d:[0-5]?\d(?:\.\d{3},\d{3}(?=\])|\.\d+|[,:]\d{3}(?=[\s\]]))?`;
const DATE = String.raw`(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})`;
const DATE_TIME = String.raw`${DATE}(?:[T _]${CLOCK}(?:Z|[+-]\d\d:\d\d)?|[-_T]\d\d-\d\d-\d\d(?:\.\d+)?)`;
const NO_VALUE = String.raw`(?<![\p{L}\d<_])-?(?:nan|NaN|NAN|inf|Infinity|ovf|null|None)(?![\p{L}\d_]|"?\s*[:=])`;
/** `%d.%06d` of a whole part and its millionths, both negative, prints `-1.-250000`. */
const SIGNED_MILLIONTHS = String.raw`\d+\.-\d{5,6}(?![\d.])`;

function patternOf({ decimalComma, dashParts, noClocks }: Spelling): RegExp {
  const sign = dashParts ? String.raw`(?:(?<![\p{L}\d])[-+−])?` : '[-+−]?';
  const digits = decimalComma
    ? String.raw`\d+(?:,\d+)?`
    : String.raw`\d+\.\d+|\d+(?:\.(?=[\s,\]]|e[+-]))?|(?<![\p{L}\d.])\.\d+`;
  const exponent = String.raw`(?:[eE][+-]\d+|e\d+|(?<=\.\d+)E\d+)(?!\.?\d)`;
  const number = `${sign}(?:${SIGNED_MILLIONTHS}|(?:${digits})(?:${exponent})?)`;
  const times = noClocks ? [] : [DATE_TIME, String.raw`(?<![\d:.])${CLOCK}(?!:?\d)`];
  return new RegExp(`(${[...times, number, NO_VALUE].join('|')})`, 'u');
}

export function splitter(spelling: Spelling = {}): (line: string) => Split {
  const pattern = patternOf(spelling);
  return (line) => {
    const split: Split = { texts: [], tokens: [] };
    // A skeleton marks its numbers by NUL.
    line
      .replaceAll('\0', '\uFFFD')
      .split(pattern)
      .forEach((part, i) => (i % 2 ? split.tokens : split.texts).push(part));
    return split;
  };
}

/** What a line has in common with others of its kind. Padding does not count. */
export const skeletonOf = ({ texts }: Split): string => texts.join('\0').replace(/\s+/g, '');

export function tokenKind(token: string): 'number' | 'clock' | 'date' {
  if (/^\d+[-/.]\d+[-/.]\d+[T _-]/.test(token)) return 'date';
  return token.includes(':') ? 'clock' : 'number';
}

/** Of a token of the kind `number`. */
export function tokenValue(token: string): number {
  const value = Number(token);
  if (Number.isFinite(value)) return value;
  const [whole, millionths] = token.split('.-');
  if (millionths) return -Math.abs(Number(whole)) - Number(millionths) / 1e6;
  return readNumber(token.replace(',', '.'), '.') ?? NaN;
}
