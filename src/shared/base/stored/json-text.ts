/** Indented, with each list of numbers on one line. A line break in a string is escaped, so none can match. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, null, 2);
  return `${text.replace(/\[\n([-+\d.enul,\s]+)\]/g, (_, list: string) => `[${list.trim().replace(/\s+/g, ' ')}]`)}\n`;
}
