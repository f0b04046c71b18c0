/** Everything that an equation can do. The names are those of mathjs. */
interface Definition {
  evaluate(...values: number[]): number;
  /** JavaScript, with $0, $1 and $2 for the arguments. */
  code: string;
}

type MathFunction = {
  [Name in keyof Math]: Math[Name] extends (x: number, y: number) => number ? Name : never;
}[keyof Math & string];

const unary = (name: MathFunction): Definition => ({
  evaluate: Math[name],
  code: `Math.${name}($0)`,
});
const binary = (name: MathFunction): Definition => ({
  evaluate: Math[name],
  code: `Math.${name}($0, $1)`,
});
const test = (code: string, holds: (a: number, b: number) => boolean): Definition => ({
  evaluate: (a, b) => Number(holds(a, b)),
  code: `${code} ? 1 : 0`,
});

/** Within this many radians, nine terms of the series are exact to rounding, and take a third of the time of a call. */
const SMALL_ANGLE = 0.8;

/** 1 − x²/(p·(p + 1))·(1 − …), which is cos x from p = 1, and sin x / x from p = 2. */
function series(first: 1 | 2): string {
  const coefficients = [1];
  for (let p = first; coefficients.length < 9; p += 2)
    coefficients.push(-coefficients[coefficients.length - 1] / (p * (p + 1)));
  return coefficients.map(String).reduceRight((inner, each) => `(${each} + $0 * $0 * ${inner})`);
}

const trigonometric = (name: 'sin' | 'cos', small: string): Definition => ({
  evaluate: Math[name],
  code: `Math.abs($0) < ${SMALL_ANGLE} ? ${small} : Math.${name}($0)`,
});

/** Those that are called by name. */
export const FUNCTIONS = {
  sin: trigonometric('sin', `$0 * ${series(2)}`),
  cos: trigonometric('cos', series(1)),
  tan: unary('tan'),
  asin: unary('asin'),
  acos: unary('acos'),
  atan: unary('atan'),
  atan2: binary('atan2'),
  sinh: unary('sinh'),
  cosh: unary('cosh'),
  tanh: unary('tanh'),
  exp: unary('exp'),
  log: unary('log'),
  log10: unary('log10'),
  sqrt: unary('sqrt'),
  cbrt: unary('cbrt'),
  pow: binary('pow'),
  // Math.hypot guards against overflow, at ten times the cost.
  hypot: { evaluate: Math.hypot, code: 'Math.sqrt($0 * $0 + $1 * $1)' },
  abs: unary('abs'),
  sign: unary('sign'),
  min: binary('min'),
  max: binary('max'),
  floor: unary('floor'),
  ceil: unary('ceil'),
  round: unary('round'),
  mod: { evaluate: (a, b) => a - b * Math.floor(a / b), code: '$0 - $1 * Math.floor($0 / $1)' },
} satisfies Record<string, Definition>;

export const OPERATORS = {
  add: { evaluate: (a, b) => a + b, code: '$0 + $1' },
  subtract: { evaluate: (a, b) => a - b, code: '$0 - $1' },
  multiply: { evaluate: (a, b) => a * b, code: '$0 * $1' },
  divide: { evaluate: (a, b) => a / b, code: '$0 / $1' },
  unaryMinus: { evaluate: (a) => -a, code: '-$0' },
  pow: FUNCTIONS.pow,
  mod: FUNCTIONS.mod,
  smaller: test('$0 < $1', (a, b) => a < b),
  smallerEq: test('$0 <= $1', (a, b) => a <= b),
  larger: test('$0 > $1', (a, b) => a > b),
  largerEq: test('$0 >= $1', (a, b) => a >= b),
  equal: test('$0 === $1', (a, b) => a === b),
  unequal: test('$0 !== $1', (a, b) => a !== b),
  and: test('$0 && $1', (a, b) => Boolean(a && b)),
  or: test('$0 || $1', (a, b) => Boolean(a || b)),
  not: test('!$0', (a) => !a),
} satisfies Record<string, Definition>;

export const OPERATIONS = {
  ...FUNCTIONS,
  ...OPERATORS,
  select: { evaluate: (condition, a, b) => (condition ? a : b), code: '$0 ? $1 : $2' },
  /** The chain rule's product: no change in the argument is none in the result, even at a cusp. */
  chain: {
    evaluate: (slope, change) => (change === 0 ? 0 : slope * change),
    code: '$1 === 0 ? 0 : $0 * $1',
  },
} satisfies Record<string, Definition>;

export type Operation = keyof typeof OPERATIONS;
export type FunctionName = keyof typeof FUNCTIONS;
