/** Finds the units in the text between a line's numbers. */
import { parseUnit } from '#shared/base/units/units';

/** Units that are shown as they are written, and `G`, which needs a name to go by. */
const OTHER_UNIT =
  /^(?:%(?: ?rh)?|rh%|lux|lx|ppm|ppb|lsb|counts?|ticks|db|dbm|g|g's|bpm|m?w|m?ah)$/i;
const LEADING =
  /^[\s)\]}]*([([]?)\s*((?:\*|°|deg(?:rees)?) ?[CF]\b|% ?[rR][hH]|[\p{L}°º%℃][^\s,;|:=()[\]{}"<>]*?)(?:\1|[)\]])?(?=\*\/|'(?!s)|\.?(?:$|[\s,;|:=()[\]{}"<>]))[)\]]?/u;
const BRACKETED = /[([]\s*(?:in )?([^()[\]]{1,16}?)\s*[)\]]|\bin (\S+?)(?=\s*[:=])/gu;

function unitOf(word: string): string {
  const text = word.replace(/^(?:\*|degrees ?)(?=[CF]$)/, 'deg').replace(/'s$/, '');
  return parseUnit(text) || OTHER_UNIT.test(text) ? text : '';
}

/** The unit that a text starts with, and the rest. A word before `:` or `=` is a label. */
export function leadingUnit(text: string): [unit: string, rest: string] {
  const [whole = '', , word = ''] = LEADING.exec(text) ?? [];
  const rest = text.slice(whole.length);
  const opensLabel = /^(?: ?\t| {2})/.test(text) && /^ \p{L}/u.test(rest);
  const unit = opensLabel || /^["'\s]*[:=]/.test(rest) ? '' : unitOf(word);
  // What closes a list stays, to show where it ends.
  return unit ? [unit, (/^[\s)\]}]*/.exec(whole)?.[0] ?? '') + rest] : ['', text];
}

/** The unit that a label states, as in `Acc (mg)`, and the label without it. */
export function statedUnit(text: string): [unit: string, rest: string] {
  let unit = '';
  const rest = text.replace(BRACKETED, (whole, bracketed?: string, after?: string) => {
    const own = unitOf(bracketed ?? after ?? '');
    // `Field (inside): 1` is one label.
    if (
      !own &&
      /^\p{L}{2,}$/u.test(bracketed ?? '') &&
      /\p{L} ?$/u.test(text.slice(0, text.indexOf(whole)))
    )
      return ` ${bracketed}`;
    // `[A] x=1` is tagged, not in amperes.
    if (!own || (own.length === 1 && text.trimStart().startsWith(whole))) return whole;
    unit = own;
    return '';
  });
  return [
    unit,
    rest.replace(/(?<=\p{L}) {2}(?=\p{L}+\s*[:=])/gu, (gap) => (rest === text ? gap : ' ')),
  ];
}
