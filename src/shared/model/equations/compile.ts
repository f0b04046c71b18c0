import { overGraph, type Expression } from './expression';
import { OPERATIONS } from './operations';

/**
 * Writes its results to `out`, which may be `x` itself, and allocates nothing. It gives false, and
 * writes nothing, if a condition fails.
 */
export type Compiled = (
  out: Float64Array,
  x: Float64Array,
  u: Float64Array,
  t: number,
  h?: number,
) => boolean;

/** The same for each row of `x` from `first` on. It gives the row at which it stopped. */
export type CompiledRows = (
  out: Float64Array,
  x: Float64Array,
  u: Float64Array,
  t: number,
  h: number,
  first: number,
) => number;

/** Equal code gives the same function, which keeps the calls to it fast. */
const known = new Map<string, unknown>();
const MOST_KNOWN = 200;

function functionOf(lines: string[]): unknown {
  const body = ['"use strict";', ...lines].join('\n');
  if (known.size >= MOST_KNOWN) known.clear();
  if (!known.has(body)) known.set(body, new Function('out', 'x', 'u', 't', 'h', 'first', body));
  return known.get(body);
}

/** Straight-line code made only of numbers, generated names and the table of operations. */
function statements(
  results: readonly Expression[],
  conditions: readonly Expression[],
  giveUp: string,
): string[] {
  const names = new Map<string, string>();
  const named = (code: string): string => {
    const name = names.get(code) ?? `v${names.size}`;
    names.set(code, name);
    return name;
  };
  const emit = overGraph<string>((node, recur) => {
    if (node.kind === 'number') return `(${node.value})`;
    if (node.kind === 'variable') return named(node.name);
    const args = node.args.map(recur);
    return named(OPERATIONS[node.operation].code.replace(/\$(\d)/g, (_, i) => args[Number(i)]));
  });
  const stores = results.flatMap((result, i) => `out[${i}] = ${emit(result)};`);
  const guards = conditions.map((condition) => `if (!${emit(condition)}) ${giveUp};`);
  return [...[...names].map(([code, name]) => `const ${name} = ${code};`), ...guards, ...stores];
}

/** A hole in `results` leaves that place as it is. */
export function compile(
  results: readonly Expression[],
  conditions: readonly Expression[] = [],
): Compiled {
  return functionOf([
    ...statements(results, conditions, 'return false'),
    'return true;',
  ]) as Compiled;
}

/** `widths` are those of a row of x and of u; with 0, every row has the same u. */
export function compileRows(
  results: readonly Expression[],
  conditions: readonly Expression[],
  widths: Record<'x' | 'u', number>,
): CompiledRows {
  const strides: Record<string, number> = { ...widths, out: results.length };
  const lines = statements(results, conditions, 'break').map((line) =>
    line.replace(/\b(x|u|out)\[/g, (start, array: string) => `${start}row * ${strides[array]} + `),
  );
  return functionOf([
    `const rows = (x.length / ${widths.x}) | 0;`,
    'let row = first | 0;',
    'for (; row < rows; row++) {',
    ...lines,
    '}',
    'return row;',
  ]) as CompiledRows;
}
