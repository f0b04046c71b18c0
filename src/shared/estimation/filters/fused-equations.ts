/** The usual step of the KF and EKF as equations. `KalmanFilter` is the plain version, and takes every other step. */
import { ZERO_PIVOT } from '#shared/base/numerics/small-matrix';
import { ORDERS } from '#shared/model/dynamics/linear-step';
import { calmConditions } from '#shared/model/dynamics/nonlinear-stepper';
import { jacobian } from '#shared/model/equations/derivative';
import {
  add,
  call,
  constant,
  divide,
  multiply,
  ONE,
  substitution,
  subtract,
  variable,
  ZERO,
  type Expression,
} from '#shared/model/equations/expression';
import {
  diagonal,
  dot,
  identity,
  plus,
  scaled,
  spread,
  symmetric,
  times,
  timesTransposed,
  transposed,
  type Rows,
} from '#shared/model/equations/matrices';
import { advance, variablesOf } from '#shared/model/system/compile-system';
import type { System } from '#shared/model/system/system';

/** The parts of a filter's memory, which its compiled code reads and writes. Each is a matrix by rows. */
export function memoryShapes({
  states,
  inputs,
  measurements,
}: System): Record<Part, [number, number]> {
  const [n, m] = [states.length, measurements.length];
  return {
    x: [1, n],
    ...{
      P: [n, n],
      cross: [n, n],
      gain: [n, m],
      residual: [1, m],
      deviation: [1, m],
      score: [1, 2],
    },
    ...{ z: [1, m], inputVariance: [1, inputs.length], F: [n, n], gamma: [n, n], Q: [n, n] },
    ...{
      density: [1, n],
      stepVariance: [1, n],
      inputNoise: [1, inputs.length],
      noise: [1, m],
      gate: [1, 1],
    },
  };
}

type Written = 'x' | 'P' | 'cross' | 'gain' | 'residual' | 'deviation' | 'score';
export type Part =
  | Written
  | 'z'
  | 'inputVariance'
  | 'F'
  | 'gamma'
  | 'Q'
  | 'density'
  | 'stepVariance'
  | 'inputNoise'
  | 'noise'
  | 'gate';
export type Memory = Record<Part, Rows>;

/** Nothing is written unless all the `conditions` hold. */
export interface Fused {
  results: Partial<Record<Written, Rows>>;
  conditions: Expression[];
}

const [t, h] = [variable('t'), variable('h')];

/** F, Γ and Q as `LinearStep` sums them. */
function series(
  { discretization, states }: System,
  A: Rows,
  densities: Expression[],
): Pick<Memory, 'F' | 'gamma' | 'Q'> {
  const [order, noiseOrder] = ORDERS[discretization];
  const I = identity(A.length);
  let gamma = scaled(I, h);
  for (let k = order; k > 1; k--)
    gamma = plus(scaled(times(A, gamma), multiply(h, 1 / k)), scaled(I, h));
  const powers = densities.map((each, i) =>
    states[i].noiseDensity > 0 ? multiply(each, each) : ZERO,
  );
  const terms = [scaled(diagonal(powers), h)];
  for (let k = 2; k <= noiseOrder + 1; k++) {
    const product = times(A, terms[k - 2]);
    terms.push(symmetric(scaled(plus(product, transposed(product)), multiply(h, 1 / k))));
  }
  return { F: plus(times(A, gamma), I), gamma, Q: plus(...terms) };
}

export function fusedPrediction(system: System, memory: Memory): Fused {
  const { equations, inputs, states, discretization, linearDynamics } = system;
  const { rates } = equations;
  const [x] = memory.x;
  const names = variablesOf('x', x.length);
  const [A, B] = [names, variablesOf('u', inputs.length)].map((by) => jacobian(rates, by));
  const { next, loops } = advance(rates, A, discretization);
  const share = linearDynamics || discretization === 'rk4' ? 0.5 : 0;
  const middle = linearDynamics
    ? x
    : x.map((value, i) => add(value, multiply(share, subtract(next[i], value))));
  const there = substitution(
    new Map([
      ...names.map((name, i) => [name, middle[i]] as const),
      ['t', add(t, multiply(share, h))],
    ]),
  );
  const moved = (rows: Rows): Rows => rows.map((row) => row.map(there));

  const { F, gamma, Q } = linearDynamics ? memory : series(system, moved(A), memory.density[0]);
  const G = inputs.length > 0 ? times(gamma, moved(B)) : B;
  const cross = timesTransposed(memory.P, F);
  const P = plus(
    times(F, cross),
    Q,
    diagonal(memory.stepVariance[0]),
    spread(G, memory.inputVariance[0]),
  );
  const after = linearDynamics
    ? states.map((_, i) => add(x[i], dot(gamma[i], rates.map(there))))
    : next;
  return {
    results: { x: [after], P: symmetric(P), cross },
    conditions: linearDynamics ? [] : calmConditions(loops, discretization),
  };
}

/** S = L·diag(pivots)·Lᵀ, with ones on the diagonal of L. */
function factorise(S: Rows): { L: Rows; pivots: Expression[] } {
  const L = identity(S.length);
  const pivots: Expression[] = [];
  S.forEach((_, j) => {
    const weighted = pivots.map((pivot, k) => multiply(L[j][k], pivot));
    pivots.push(subtract(S[j][j], dot(weighted, L[j])));
    for (let i = j + 1; i < S.length; i++)
      L[i][j] = multiply(subtract(S[i][j], dot(weighted, L[i])), divide(1, pivots[j]));
  });
  return { L, pivots };
}

/** L⁻¹·v */
const forward = (L: Rows, v: Expression[]): Expression[] =>
  v.reduce<Expression[]>((done, value, i) => [...done, subtract(value, dot(done, L[i]))], []);

/** L⁻ᵀ·v */
const backward = (L: Rows, v: Expression[]): Expression[] =>
  v.reduceRight<Expression[]>(
    (done, value, i) => [subtract(value, dot(done, transposed(L)[i].slice(i + 1))), ...done],
    [],
  );

const wrapped = (value: Expression, period: number): Expression =>
  period === 0 ? value : subtract(value, multiply(period, call('round', divide(value, period))));

/** With the measurements of these indices. */
export function fusedCorrection(system: System, memory: Memory, present: number[]): Fused {
  const { equations, inputs, measurements } = system;
  const {
    P,
    x: [x],
    z: [z],
    noise: [noise],
    inputNoise: [inputNoise],
    gate: [[gate]],
  } = memory;
  const expected = present.map((i) => equations.measurements[i]);
  const H = jacobian(expected, variablesOf('x', x.length));
  const R = jacobian(expected, variablesOf('u', inputs.length)).map((slopes, k) => {
    const shares = slopes.map((slope, j) =>
      inputs[j].noise > 0 ? multiply(slope, inputNoise[j]) : ZERO,
    );
    return dot([noise[present[k]], ...shares], [noise[present[k]], ...shares]);
  });
  const residual = present.map((i, k) =>
    wrapped(subtract(z[i], expected[k]), measurements[i].period),
  );

  const PH = timesTransposed(P, H);
  const S = plus(times(H, PH), diagonal(R));
  const { L, pivots } = factorise(S);
  const overPivots = (v: Expression[]): Expression[] =>
    v.map((value, k) => multiply(value, divide(1, pivots[k])));
  const K = PH.map((row) => backward(L, overPivots(forward(L, row))));
  const rest = plus(identity(x.length), scaled(times(K, H), -1));
  const after = symmetric(plus(timesTransposed(times(rest, P), rest), spread(K, R)));
  const white = forward(L, residual);
  const deviation = S.map((row, k) => call('sqrt', row[k]));

  const placed = (values: Expression[], absent: number): Expression[] =>
    z.map((_, i) => values[present.indexOf(i)] ?? constant(absent));
  return {
    results: {
      x: [x.map((value, i) => add(value, dot(K[i], residual)))],
      P: after,
      gain: K.map((row) => placed(row, 0)),
      residual: [placed(residual, NaN)],
      deviation: [placed(deviation, NaN)],
      score: [[dot(white, overPivots(white)), call('log', pivots.reduce(multiply, ONE))]],
    },
    conditions: [
      ...pivots.map((pivot, k) => call('larger', pivot, multiply(ZERO_PIVOT, S[k][k]))),
      // The determinant must not underflow.
      call('larger', pivots.reduce(multiply, ONE), constant(1e-300)),
      ...residual.map((value, k) =>
        call('smallerEq', call('abs', value), multiply(gate, deviation[k])),
      ),
      ...after.map((row, i) => call('largerEq', row[i], ZERO)),
    ],
  };
}
