import { tokenKind, tokenValue, type Split } from '../text/split-numbers';

/** One line, with the digits of its labels as text. */
export interface Sighting extends Split {
  line: number;
  skeleton: string;
}

export const valuesOf = ({ tokens }: Split): number[] =>
  tokens.map((token) => (tokenKind(token) === 'number' ? tokenValue(token) : NaN));

export const linesOf = (seen: readonly Sighting[]): number[] => seen.map(({ line }) => line);

/** Whether a skeleton is the start of a known one and the end of one, as when bytes or a line end are lost. */
export function isSpliced(skeleton: string, known: Iterable<string>): boolean {
  let [start, end] = [0, 0];
  for (const whole of known) {
    let [head, tail] = [0, 0];
    while (head < skeleton.length && skeleton[head] === whole[head]) head++;
    while (tail < skeleton.length && skeleton.at(-1 - tail) === whole.at(-1 - tail)) tail++;
    [start, end] = [Math.max(start, head), Math.max(end, tail)];
  }
  return start + end >= skeleton.length;
}
