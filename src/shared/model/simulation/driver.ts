import { compile, type Compiled } from '../equations/compile';
import { variable } from '../equations/expression';
import { parseEquation } from '../equations/parse-equation';
import { unknownName } from '../errors/unknown-name';
import { Tracker } from '../estimation/tracker';
import { buildSystem, stateVariables } from '../model/build-system';
import { at, faultAt, type Model } from '../model/definition';
import { modelScope } from '../model/model-scope';
import { own } from '../model/model-settings';
import { findScenario, inScenario } from '../model/scenario';
import { Values, type ValueContext } from '../model/values';
import { copy, zeros, type Flat } from '../numerics/small-matrix';
import type { TrueSystem } from './true-system';

/** Gives a scenario's inputs, from time and the true state, or in a closed loop from a filter's estimate. */
export class Driver {
  /** The true states, then the estimates, then the values of `control`. */
  private readonly known: Flat;
  private readonly inputs: Compiled;
  private readonly control: Compiled[];
  private readonly tracker: Tracker | null = null;
  private readonly trueCount: number;
  private readonly result = zeros(1);

  /** `nominal` is what a filter in the loop knows. */
  constructor(
    model: Model,
    name: string | undefined,
    { definition: truth, system, context }: TrueSystem,
    nominal: ValueContext,
  ) {
    const { inputs = {}, control } = findScenario(model, name);
    const path = `scenarios.${name}`;
    const given = [...truth.inputs.keys()];
    const stray = Object.keys(inputs).find((input) => !given.includes(input));
    if (stray)
      throw faultAt(model, `${path}.inputs.${stray}`, unknownName('input', stray, given).message);

    if (control)
      this.tracker = new Tracker(buildSystem(inScenario(model, name), nominal), { kind: 'ekf' });
    const estimated =
      this.tracker?.filter.system.states.map((state) => `estimated_${state.name}`) ?? [];
    const names = [...estimated, ...Object.keys(control ?? {})];
    this.trueCount = system.states.length;
    this.known = zeros(this.trueCount + names.length);
    const variables = names.map((each, i) => [each, variable(`x[${this.trueCount + i}]`)] as const);
    const scope = modelScope(
      truth,
      new Values(truth, context),
      new Map([...stateVariables(system.states), ...variables]),
    );
    this.inputs = compile(
      given.map((input) =>
        at(model, `${path}.inputs.${input}`, () => parseEquation(own(inputs, input) ?? 0, scope)),
      ),
    );
    this.control = Object.entries(control ?? {}).map(([key, equation]) =>
      compile([at(model, `${path}.control.${key}`, () => parseEquation(equation, scope))]),
    );
  }

  drive(out: Flat, x: Flat, t: number): void {
    copy(this.known, x);
    this.inputs(out, this.known, out, t);
  }

  /** Closes the loop with the samples of one row. Its inputs are those that were last reported. */
  observe(
    t: number,
    sample: (signal: string) => number,
    reportedInput: (signal: string) => number,
  ): boolean {
    const { tracker, known, trueCount, result } = this;
    if (!tracker) return false;
    const { system, x } = tracker.filter;
    const inputs = Float64Array.from(system.inputs, ({ name, hidden }) =>
      hidden ? 0 : reportedInput(name) || 0,
    );
    copy(tracker.inputs, inputs);
    tracker.predict(t, inputs);
    tracker.correct(Float64Array.from(system.measurements, ({ name }) => sample(name)));
    system.states.forEach(
      ({ positive }, i) => (known[trueCount + i] = positive ? Math.exp(x[i]) : x[i]),
    );
    this.control.forEach((evaluate, k) => {
      evaluate(result, known, inputs, t);
      known[trueCount + x.length + k] = result[0];
    });
    return true;
  }
}
