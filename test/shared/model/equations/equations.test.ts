import fc from 'fast-check';
import { evaluate } from 'mathjs/number';
import { expect, test } from 'vitest';
import { compile } from '#shared/model/equations/compile';
import { jacobian } from '#shared/model/equations/derivative';
import { isLinearInStates, variable } from '#shared/model/equations/expression';
import { FUNCTIONS } from '#shared/model/equations/operations';
import { parseEquation } from '#shared/model/equations/parse-equation';

const NAMES = { a: 'x[0]', b: 'x[1]', u: 'u[0]' };
const parse = (text) => parseEquation(text, (name) => variable(NAMES[name]));

/** The value and the two slopes, at (a, b). */
function compiled(text) {
  const expression = parse(text);
  const code = compile([expression, ...jacobian([expression], ['x[0]', 'x[1]'])[0]]);
  return (a, b) => {
    const out = new Float64Array(3);
    code(out, Float64Array.of(a, b), Float64Array.of(1), 0);
    return out;
  };
}

const CALLS = Object.entries(FUNCTIONS).map(([name, { code }]) =>
  code.includes('$1') ? `${name}(a * b + a, b - a / 7)` : `${name}(a * b / 2)`,
);
const OTHERS = [
  'a^3 / b - 2^b',
  '-a^2 + 3 b',
  'a < b ? a^2 : a * b',
  'min(a, b, 0.5) * log(a, 2)',
  'abs(a - b) * (a > 0.5 and not (b > 1))',
  '(0.3 < a < 0.8) * b',
  'a % b',
];

test.each([...CALLS, ...OTHERS])(
  "%s has mathjs's value, and the slopes of finite differences",
  (text) => {
    const at = compiled(text);
    const point = fc.integer({ min: 200, max: 1200 }).map((n) => n / 1000 + 1e-4 * Math.sin(n));
    fc.assert(
      fc.property(point, point, (a, shifted) => {
        const [b, h] = [shifted + 0.01234, 1e-7];
        const [value, byA, byB] = at(a, b);
        expect(value).toBeCloseTo(Number(evaluate(text, { a, b })), 10);
        expect(byA).toBeCloseTo((at(a + h, b)[0] - at(a - h, b)[0]) / (2 * h), 5);
        expect(byB).toBeCloseTo((at(a, b + h)[0] - at(a, b - h)[0]) / (2 * h), 5);
      }),
    );
  },
);

test.each(['abs(a)', 'hypot(a, b)', 'sqrt(a^2 + b^2)', 'atan2(a, b)', 'sqrt(max(0, a - 1))'])(
  '%s has finite slopes at zero',
  (text) => {
    expect([...compiled(text)(0, 0)].map(Math.abs)).toEqual([0, 0, 0]);
  },
);

test('linearity is in the states alone, and a step is not linear', () => {
  const linear = (text) => isLinearInStates(parse(text));
  expect(['2 * a - b / 3 + 1', 'sin(u) * a', 'u > 0 ? a : b'].map(linear)).not.toContain(false);
  expect(['a * b', '1 / a', 'sign(a)', 'a > 0 ? 1 : 0', 'abs(a)'].map(linear)).not.toContain(true);
});
