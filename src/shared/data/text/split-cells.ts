/** A space stands for any run of white space. */
export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', bar: '|', space: ' ' } as const;
export type DelimiterName = keyof typeof DELIMITERS;

/** The trimmed cells of a line. Double quotes protect a delimiter, and `""` is a quote. */
export function splitCells(line: string, delimiter: string): string[] {
  const spaced = delimiter === ' ';
  const text = spaced ? line.trim() : line;
  if (!text.includes('"')) return text.split(spaced ? /\s+/ : delimiter).map((cell) => cell.trim());

  const cells: string[] = [];
  let cell = '';
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char === '"' && quoted && text[i + 1] === '"') cell += text[i++];
    else if (char === '"' && (quoted || cell.trim() === '')) quoted = !quoted;
    else if (quoted || !(spaced ? /\s/.test(char) : char === delimiter)) cell += char;
    else if (!spaced || /\S/.test(text[i - 1])) {
      cells.push(cell.trim());
      cell = '';
    }
  }
  return [...cells, cell.trim()];
}
