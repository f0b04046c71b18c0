/** YAML that version 1.1 readers (PyYAML, yaml-cpp, OpenCV) take as it is meant. */

/** With a point and a signed exponent: those readers take `2e-7` as text. */
export function yamlExponent(value: number): string {
  return value.toExponential(6).replace(/e([+-])(\d)$/, 'e$10$2');
}

export function yamlDecimal(value: number): string {
  const rounded = Number(value.toPrecision(6));
  if (String(rounded).includes('e')) return yamlExponent(rounded);
  return Number.isInteger(rounded) ? rounded.toFixed(1) : String(rounded);
}

/** ASCII only, so that no locale, line break or control character can spoil the file. */
function escaped(text: string): string {
  return text.replace(/[^ -~]/gu, (char) => {
    const code = (char.codePointAt(0) ?? 0).toString(16);
    return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}

export function yamlString(text: string): string {
  return /^\/[\w/]*$/.test(text) ? text : `"${escaped(text.replace(/["\\]/g, '\\$&'))}"`;
}
