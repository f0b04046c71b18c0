/** A line that lost some characters may still parse, as a wrong number. These tell when it has. */

const FIRST_NUMBER = /^\s*[+-]?\d*\.?\d+/;
const LAST_NUMBER = /[\d.,]*\d$/;
const LEAST_WITNESSES = 3;
/** How many times further from its neighbour than the others a first value may be. */
const JUMP = 4;

/** A port opens in mid-line, so `12345,…` may arrive as `45,…`. */
export function lostItsStart(line: string, following: string[]): boolean {
  const [first, ...rest] = [line, ...following].map((text) => Number(FIRST_NUMBER.exec(text)?.[0]));
  const values = rest.filter(Number.isFinite);
  if (values.length < LEAST_WITNESSES) return false;
  const largestStep = Math.max(...values.slice(1).map((value, i) => Math.abs(value - values[i])));
  return Math.abs(first - values[0]) > JUMP * largestStep;
}

/** A log that stops in mid-number has no line end, and a shorter ending than all the lines before. */
export function lostItsEnd(line: string, earlier: string[]): boolean {
  if (earlier.length < LEAST_WITNESSES) return false;
  const ending = (text: string): string => LAST_NUMBER.exec(text.trimEnd())?.[0] ?? '';
  const lastDigits = (text: string): number => /\d*$/.exec(ending(text))?.[0].length ?? 0;
  const hasPoint = (text: string): boolean => /\.\d+$/.test(ending(text));
  const length = lastDigits(earlier[0]);
  const fixed = earlier.every((text) => lastDigits(text) === length);
  if (earlier.every(hasPoint)) return fixed && (!hasPoint(line) || lastDigits(line) < length);
  // A whole number may shrink by one digit, from 100 to 99, in earnest.
  return fixed && lastDigits(line) < length - 1;
}
