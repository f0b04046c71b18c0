import { overGraph, type Expression } from './expression';
import { OPERATIONS } from './operations';

/** Writes its results to `out`, which may be `x` itself, and allocates nothing. False: a condition failed, and nothing was written. */
export type Compiled = (
  out: Float64Array,
  x: Float64Array,
  u: Float64Array,
  t: number,
  h?: number,
) => boolean;

/** Equal code gives the same function, which keeps the calls to it fast. */
const known = new Map<string, Compiled>();
const MOST_KNOWN = 200;

/** Straight-line code made only of numbers, generated names and the table of operations. A hole in `results` is left as it is. */
export function compile(
  results: readonly Expression[],
  conditions: readonly Expression[] = [],
): Compiled {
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
  const guards = conditions.map((condition) => `if (!${emit(condition)}) return false;`);
  const steps = [...names].map(([code, name]) => `const ${name} = ${code};`);
  const body = ['"use strict";', ...steps, ...guards, ...stores, 'return true;'].join('\n');

  if (known.size >= MOST_KNOWN) known.clear();
  const compiled = known.get(body) ?? (new Function('out', 'x', 'u', 't', 'h', body) as Compiled);
  known.set(body, compiled);
  return compiled;
}
