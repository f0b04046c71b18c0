/** Equations as C. */
import { overGraph, type Expression, type Variable } from '#shared/model/equations/expression';
import type { Operation } from '#shared/model/equations/operations';
import { floatLiteral } from '../text/source-text';
import type { Precision } from './precision';

export function cNumber(value: number, precision: Precision): string {
  const held = precision === 'float' ? Math.fround(value) : value;
  if (!Number.isFinite(held)) return held > 0 ? 'INFINITY' : held < 0 ? '-INFINITY' : 'NAN';
  if (held === 0) return '0';
  return precision === 'float'
    ? `${floatLiteral(Number(value.toPrecision(9)))}f`
    : floatLiteral(value);
}

/** How tightly a piece of code holds together. */
const [SUM, PRODUCT, SIGNED, WHOLE] = [1, 2, 3, 4];

/** The code, how it binds, and how tightly each argument must. */
type Form = [code: string, binds: number, ...needs: number[]];

const test = (condition: string): Form => [`(real)(${condition})`, SIGNED, SUM, SUM];

/** Any other operation is the function of <math.h> with its name. */
const FORMS: Partial<Record<Operation, Form>> = {
  add: ['$0 + $1', SUM, SUM, PRODUCT],
  subtract: ['$0 - $1', SUM, SUM, PRODUCT],
  multiply: ['$0 * $1', PRODUCT, PRODUCT, SIGNED],
  divide: ['$0 / $1', PRODUCT, PRODUCT, SIGNED],
  unaryMinus: ['-$0', SIGNED, WHOLE],
  abs: ['fabs($0)', WHOLE],
  min: ['fmin($0, $1)', WHOLE],
  max: ['fmax($0, $1)', WHOLE],
  round: ['floor($0 + (real)0.5)', WHOLE],
  sign: test('($0 > 0) - ($0 < 0)'),
  mod: ['$0 - $1 * floor($0 / $1)', SUM, PRODUCT, SIGNED],
  smaller: test('$0 < $1'),
  smallerEq: test('$0 <= $1'),
  larger: test('$0 > $1'),
  largerEq: test('$0 >= $1'),
  equal: test('$0 == $1'),
  unequal: test('$0 != $1'),
  and: test('$0 != 0 && $1 != 0'),
  or: test('$0 != 0 || $1 != 0'),
  not: test('$0 == 0'),
  select: ['($0 != 0 ? $1 : $2)', WHOLE],
  chain: ['chain($0, $1)', WHOLE],
};
const LONGEST_PIECE = 70;

interface Piece {
  code: string;
  binds: number;
}

/** The same graph with equal parts made one, and how often each is used. */
function shared(results: readonly Expression[]): [Expression[], Map<Expression, number>] {
  const byKey = new Map<string, Expression>();
  const ids = new Map<Expression, number>();
  const uses = new Map<Expression, number>();
  const use = (node: Expression): unknown => uses.set(node, (uses.get(node) ?? 0) + 1);
  const merged = overGraph<Expression>((node, recur) => {
    const own = node.kind === 'call' ? { ...node, args: node.args.map(recur) } : node;
    const key =
      own.kind === 'call'
        ? `${own.operation} ${own.args.map((arg) => ids.get(arg)).join()}`
        : String(own.kind === 'number' ? own.value : own.name);
    if (!byKey.has(key)) {
      byKey.set(key, own);
      ids.set(own, ids.size);
      if (own.kind === 'call') own.args.forEach(use);
    }
    return byKey.get(key) ?? own;
  });
  const roots = results.map(merged);
  roots.forEach(use);
  return [roots, uses];
}

/** Statements that work out some expressions, each shared part once. */
export function cStatements(
  targets: readonly (readonly [target: string, value: Expression])[],
  nameOf: (variable: Variable) => string,
  precision: Precision,
): string[] {
  const [roots, uses] = shared(targets.map(([, value]) => value));
  const steps: string[] = [];
  const emit = overGraph<Piece>((node, recur) => {
    if (node.kind === 'variable') return { code: nameOf(node.name), binds: WHOLE };
    if (node.kind === 'number')
      return { code: cNumber(node.value, precision), binds: node.value < 0 ? SIGNED : WHOLE };
    const slots = node.args.map((_, i) => `$${i}`).join(', ');
    const [form, binds, ...needs] = FORMS[node.operation] ?? [`${node.operation}(${slots})`, WHOLE];
    const args = node.args
      .map(recur)
      .map((arg, i) => (arg.binds < (needs[i] ?? 0) ? `(${arg.code})` : arg.code));
    const code = form.replace(/\$(\d)/g, (_, i: string) => args[Number(i)]);
    if (uses.get(node) === 1 && code.length <= LONGEST_PIECE) return { code, binds };
    steps.push(`const real v${steps.length} = ${code};`);
    return { code: `v${steps.length - 1}`, binds: WHOLE };
  });
  const stores = roots.map((root, i) => `${targets[i][0]} = ${emit(root).code};`);
  return [...steps, ...stores];
}

const MATH_CALL =
  /\b(a?sin|a?cos|a?tan|atan2|sinh|cosh|tanh|exp|log|log10|sqrt|cbrt|pow|hypot|fabs|fmin|fmax|floor|ceil)\(/g;

/** In float, each function of <math.h> takes its `f` name, so that nothing is done in double. */
export function inPrecision(code: string, precision: Precision): string {
  return precision === 'float' ? code.replace(MATH_CALL, '$1f(') : code;
}
