/** Users' text and numbers, as they may stand in generated code. */

/** With nothing that could end a comment's line. */
export function oneLine(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, ' ').trimEnd();
}

/** A backslash, or the trigraph for one, would draw the next line into the comment. */
export function cComment(text: string): string {
  const harmless = oneLine(text)
    .replaceAll('\\', '/')
    .replace(/\?(?=\?)|\*(?=\/)|\/(?=\*)/g, '$& ');
  return `// ${harmless}`.trimEnd();
}

/** For YAML and Python. */
export const hashComment = (text: string): string => `# ${oneLine(text)}`.trimEnd();

/** The shortest that reads back exactly, and never as an integer. */
export function floatLiteral(value: number): string {
  const text = value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

const PER_LINE = 4;

/** A number, list or matrix. A matrix has a line for each row, and a long list is broken. */
export function valueLiteral(
  value: number | number[] | number[][],
  [open, close]: string,
  lineBreak: string,
): string {
  if (typeof value === 'number') return floatLiteral(value);
  const items = value.map((item) => valueLiteral(item, open + close, lineBreak));
  const perLine = Array.isArray(value[0]) ? 1 : value.length > 3 * PER_LINE ? PER_LINE : Infinity;
  const spaced = items.map(
    (item, i) => (i % perLine === 0 && perLine < Infinity ? lineBreak : i > 0 ? ' ' : '') + item,
  );
  return open + spaced.join(',') + close;
}
