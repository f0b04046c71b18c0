/** A model made ready to run: every number worked out, and every equation compiled. */
import type { Problem } from '#shared/base/problems/problem';
import type { Compiled } from '../equations/compile';
import type { Expression } from '../equations/expression';
import type { Discretization, ModelValue } from '../files/model-settings';
import type { Resolved } from './values';

export interface Signal {
  name: string;
  unit: string | null;
  /** One turn, for an angle that wraps; otherwise 0. */
  period: number;
}

export interface State extends Signal {
  /** Filters hold its logarithm, so its deviations and noise are relative. */
  positive: boolean;
  initial: number;
  initialStd: number;
  noiseDensity: number;
  noisePerStep: number;
  /** The least and greatest that its estimate may be. */
  within: [number, number];
  /** False for a parameter that is being estimated. */
  declared: boolean;
  /** The channel that it is driven towards. */
  target?: string;
  sensor?: Resolved['sensor'];
}

export interface Sampled extends Signal {
  noise: number;
  /** The deviation of a simulated error that is constant in each run. */
  bias?: number;
  rateHz: number;
  sensor?: Resolved['sensor'];
}

export interface Input extends Sampled {
  /** It describes the interval that ends at its row, not the one that starts there. */
  ending: boolean;
  /** No column gives it: it is the `rateNoise` of the state with its name. */
  hidden: boolean;
}

/** ẋ = f(x, u, t) and z = h(x, u, t), with the filters' own x. */
export interface Equations {
  rates: Expression[];
  measurements: Expression[];
  outputs: Expression[];
  hold: Expression | null;
}

export interface Functions {
  /** f, then A = ∂f/∂x and B = ∂f/∂u by rows. */
  dynamics: Compiled;
  rates: Compiled;
  /** x after a step of h, then the two loop gains at its start, and the two at its end. */
  advance: Compiled;
  observe: Compiled;
  /** h, then H = ∂h/∂x and D = ∂h/∂u by rows. */
  observation: Compiled;
  /** The outputs, then their Jacobian by rows. */
  outputs: Compiled;
  hold: Compiled | null;
  /** A does not change, so neither does the discretization for one length of step. */
  constantDynamics: boolean;
}

export interface System {
  name: string;
  states: State[];
  inputs: Input[];
  measurements: Sampled[];
  outputs: Signal[];
  /** Of the rows. */
  rateHz: number;
  discretization: Discretization;
  linearDynamics: boolean;
  /** The first equation that is not linear in the states; null if all are. */
  nonlinearity: string | null;
  equations: Equations;
  functions: Functions;
  values: ModelValue[];
  problems: Problem[];
}
