/** Symbolic derivatives. Those of mathjs lack atan2, hypot, sign, min and max, and share no parts. */
import {
  add,
  call,
  constant,
  divide,
  multiply,
  ONE,
  overGraph,
  subtract,
  total,
  valueOf,
  ZERO,
  type Expression,
  type Variable,
} from './expression';
import type { Operation } from './operations';

/** The slope of a result `y` against each of its arguments. */
type Slopes = (y: Expression, a: Expression, b: Expression) => Expression[];

const negative = (a: Expression): Expression => call('unaryMinus', a);
const square = (a: Expression): Expression => multiply(a, a);
const asinSlope = (a: Expression): Expression => divide(1, call('sqrt', subtract(1, square(a))));
/** Zero where the denominator is, as at the origin of polar coordinates. */
const ratio = (a: Expression, b: Expression): Expression => call('select', b, divide(a, b), ZERO);

/** Operations that are absent here are constant between their steps. */
const SLOPES: Partial<Record<Operation, Slopes>> = {
  multiply: (_, a, b) => [b, a],
  divide: (y, _, b) => [divide(1, b), negative(divide(y, b))],
  sin: (_, a) => [call('cos', a)],
  cos: (_, a) => [negative(call('sin', a))],
  tan: (y) => [add(1, square(y))],
  asin: (_, a) => [asinSlope(a)],
  acos: (_, a) => [negative(asinSlope(a))],
  atan: (_, a) => [divide(1, add(1, square(a)))],
  atan2: (_, a, b) => [b, negative(a)].map((side) => ratio(side, add(square(a), square(b)))),
  sinh: (_, a) => [call('cosh', a)],
  cosh: (_, a) => [call('sinh', a)],
  tanh: (y) => [subtract(1, square(y))],
  exp: (y) => [y],
  log: (_, a) => [divide(1, a)],
  log10: (_, a) => [divide(Math.LOG10E, a)],
  sqrt: (y) => [divide(0.5, y)],
  cbrt: (y) => [divide(1 / 3, square(y))],
  pow: (y, a, b) => [multiply(b, call('pow', a, subtract(b, 1))), multiply(y, call('log', a))],
  hypot: (y, a, b) => [ratio(a, y), ratio(b, y)],
  abs: (_, a) => [call('sign', a)],
  mod: (_, a, b) => [ONE, negative(call('floor', divide(a, b)))],
};

/** Those whose slope is infinite at a point where they have a value. */
const CUSPED: Operation[] = ['sqrt', 'cbrt', 'pow', 'asin', 'acos'];

function derivativeBy(name: Variable): (expression: Expression) => Expression {
  return overGraph<Expression>((node, recur) => {
    if (node.kind !== 'call')
      return constant(Number(node.kind === 'variable' && node.name === name));
    const { operation, args } = node;
    const changes = args.map(recur);
    if (changes.every((change) => valueOf(change) === 0)) return ZERO;
    if (operation === 'add' || operation === 'subtract' || operation === 'unaryMinus') {
      return call(operation, ...changes);
    }
    if (operation === 'select') return call('select', args[0], changes[1], changes[2]);
    if (operation === 'min' || operation === 'max') {
      const firstWins = call(operation === 'min' ? 'smallerEq' : 'largerEq', ...args);
      return call('select', firstWins, ...changes);
    }
    const product = CUSPED.includes(operation) ? 'chain' : 'multiply';
    const slopes = SLOPES[operation]?.(node, args[0], args[1]) ?? [];
    return total(
      slopes.map((slope, i) =>
        valueOf(changes[i]) === 0 ? ZERO : call(product, slope, changes[i]),
      ),
    );
  });
}

/** One row for each expression, and one column for each variable. */
export function jacobian(
  expressions: readonly Expression[],
  variables: readonly Variable[],
): Expression[][] {
  const columns = variables.map(derivativeBy);
  return expressions.map((expression) => columns.map((derivative) => derivative(expression)));
}
