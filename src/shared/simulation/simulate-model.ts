import { compile, type Compiled } from '../equations/compile';
import { parseEquation } from '../equations/parse-equation';
import { InputError } from '../errors/input-error';
import { unknownName } from '../errors/unknown-name';
import { isSound } from '../estimation/divergence';
import { initialState, ProcessModel } from '../estimation/process-model';
import { buildSystem, systemScope } from '../model/build-system';
import { at, type Definition, type Model } from '../model/definition';
import { own } from '../model/model-settings';
import { findScenario, truthInScenario } from '../model/scenario';
import { wrap, type System } from '../model/system';
import { Values, type ValueContext } from '../model/values';
import { randomSource } from '../numerics/gaussian';
import { cholesky, zeros, type Flat } from '../numerics/small-matrix';
import type { Column } from '../table/columns';
import { LIMITS } from '../table/limits';
import { formatCount, formatShort } from '../units/format';
import { biasFlicker, sensorError } from './sensor-errors';

export interface SimulationOptions extends Pick<ValueContext, 'settings' | 'profile'> {
  durationS?: number;
  seed?: number;
  onProgress?(done: number): void;
}

export interface Simulation {
  scenario: string | null;
  rateHz: number;
  timeS: Flat;
  /** The inputs, the measurements, and `true_` before each state and output. */
  columns: Column[];
  warnings: string[];
}

const DEFAULT_DURATION_S = 10;
/** Far finer sub-steps than a filter takes, so that the truth has no error of its own. */
const TRUE_REACH = { most: 0.1, aim: 0.08 };

export function defaultScenario(model: Model): string | undefined {
  return [...model.scenarios.keys()][0];
}

/** The scenario's inputs as functions of time and the true state. One that it leaves out is zero. */
export function scenarioInputs(
  model: Model,
  name: string | undefined,
  definition: Definition,
  system: System,
  context: ValueContext,
): Compiled {
  const { inputs = {} } = findScenario(model, name);
  const known = [...definition.inputs.keys()];
  const path = (input: string): string => `scenarios.${name}.inputs.${input}`;
  for (const input of Object.keys(inputs)) {
    if (known.includes(input)) continue;
    at(model, path(input), () => {
      throw unknownName('input', input, known);
    });
  }
  const scope = systemScope(definition, new Values(definition, context), {
    states: system.states,
    inputs: [],
  });
  return compile(
    known.map((input) =>
      at(model, path(input), () => parseEquation(own(inputs, input) ?? 0, scope)),
    ),
  );
}

/** The true state of a system as it moves, with its process noise. */
class Plant {
  readonly x: Flat;
  private readonly process: ProcessModel;
  private readonly root: Flat;
  private readonly draws: Flat;
  private readonly flickers: ((() => number) | null)[];

  constructor(
    private readonly system: System,
    private readonly gaussian: () => number,
  ) {
    const { states, discretization, rateHz } = system;
    this.x = initialState(system);
    this.process = new ProcessModel(system, discretization === 'rk4' ? TRUE_REACH : undefined);
    [this.root, this.draws] = [zeros(states.length, states.length), zeros(states.length)];
    this.flickers = states.map((state) => biasFlicker(state, 1 / rateHz, gaussian));
  }

  step(u: Flat, t: number, dt: number): void {
    const { x, root, draws, process, gaussian } = this;
    const n = x.length;
    this.system.inputs.forEach(({ hidden, noise }, i) => hidden && (u[i] = noise * gaussian()));
    process.advance(x, u, t, dt);
    cholesky(root, process.Q, n);
    for (let i = 0; i < n; i++) {
      draws[i] = root[i * n + i] > 0 ? gaussian() : 0;
      for (let j = 0; j <= i; j++) x[i] += root[i * n + j] * draws[j];
      x[i] += this.flickers[i]?.() ?? 0;
    }
    if (isSound(x, process.Q)) return;
    const broken =
      this.system.states.find((_, i) => !(Math.abs(x[i]) < 1e12)) ?? this.system.states[0];
    throw new InputError(
      `The simulation broke down at t = ${formatShort(t, 6)} s: "${broken.name}" grew without bound, or its rate is undefined there.`,
    );
  }
}

/** The system follows the scenario's inputs exactly; the columns report them with their noise. */
export function simulateModel(model: Model, options: SimulationOptions = {}): Simulation {
  const { seed = 1, onProgress } = options;
  const scenario = options.settings?.scenario ?? defaultScenario(model);
  const definition = truthInScenario(model, scenario);
  const system = buildSystem(definition, options);
  const { states, outputs, measurements, functions, rateHz } = system;
  const inputs = system.inputs.filter(({ hidden }) => !hidden);
  const drive = scenarioInputs(model, scenario, definition, system, options);
  const durationS =
    options.durationS ?? findScenario(model, scenario).duration ?? DEFAULT_DURATION_S;
  const rows = Math.floor(durationS * rateHz + 1e-6) + 1;
  const sensed = [...inputs, ...measurements];
  const width = sensed.length + states.length + outputs.length;
  if (rows > LIMITS.rows || rows * width > LIMITS.cells) {
    throw new InputError(
      `That would be ${formatCount(rows, 'row')}. Choose a shorter duration (--duration T).`,
    );
  }

  const { gaussian } = randomSource(seed);
  const plant = new Plant(system, gaussian);
  const errors = sensed.map((signal) => sensorError(signal, system, gaussian));
  const columns: Column[] = [
    ...sensed,
    ...[...states, ...outputs].map(({ name, unit }) => ({ name: `true_${name}`, unit })),
  ].map(({ name, unit }) => ({ name, unit, values: zeros(rows).fill(NaN) }));
  const timeS = zeros(rows).map((_, row) => row / rateHz);
  const [u, driven] = [zeros(system.inputs.length), zeros(inputs.length)];
  const [z, y, held] = [
    zeros(measurements.length),
    zeros(outputs.length, 1 + states.length),
    zeros(1),
  ];
  const { x } = plant;
  const setInputs = (ending: boolean, t: number): void => {
    drive(driven, x, u, t);
    inputs.forEach((input, i) => input.ending === ending && (u[i] = driven[i]));
  };

  for (let row = 0; row < rows; row++) {
    const t = timeS[row];
    setInputs(true, Math.max(0, t - 0.5 / rateHz));
    functions.hold?.(held, x, u, t);
    if (row > 0 && !held[0]) plant.step(u, timeS[row - 1], t - timeS[row - 1]);
    setInputs(false, t);
    functions.observe(z, x, u, t);
    functions.outputs(y, x, u, t);
    sensed.forEach(({ rateHz: own, period }, i) => {
      const due = (at: number): number => Math.floor((at * own) / rateHz + 1e-6);
      if (due(row) === due(row - 1)) return;
      columns[i].values[row] = wrap(
        (i < inputs.length ? u[i] : z[i - inputs.length]) + errors[i](),
        period,
      );
    });
    const truth = (i: number): Flat => columns[sensed.length + i].values;
    states.forEach(
      ({ positive, period }, i) => (truth(i)[row] = positive ? Math.exp(x[i]) : wrap(x[i], period)),
    );
    outputs.forEach(({ period }, i) => (truth(states.length + i)[row] = wrap(y[i], period)));
    if (row % 1024 === 0) onProgress?.(row / rows);
  }
  return { scenario: scenario ?? null, rateHz, timeS, columns, warnings: system.warnings };
}
