import { scenarioInputs } from '../simulation/simulate-model';
import { derivations } from '../estimation/bind-signals';
import { MPU_9265 } from '../profile/built-in';
import { buildSystem } from './build-system';
import { ModelError, type Model } from './definition';
import { readModel, type ModelSource } from './read-model';
import { inScenario, truthInScenario } from './scenario';

interface Described {
  name: string;
  unit: string | null;
}

export interface ModelDescription {
  name: string;
  title: string;
  description: string;
  source: string;
  linear: boolean;
  states: Described[];
  inputs: Described[];
  measurements: Described[];
  outputs: Described[];
  parameters: (Described & { description: string })[];
  scenarios: { name: string; description: string; durationS: number | null }[];
}

export interface ModelProblem {
  line: number | null;
  message: string;
}

export type ModelCheck =
  { description: ModelDescription; problem: null } | { description: null; problem: ModelProblem };

function describeModel(model: Model): ModelDescription {
  // The profile is chosen later, so any channel that the model names is granted here.
  const context = { profile: MPU_9265, anyProfile: true };
  const system = buildSystem(model, context);
  derivations(model);
  for (const name of model.scenarios.keys()) {
    buildSystem(inScenario(model, name), context);
    const truth = truthInScenario(model, name);
    scenarioInputs(model, name, truth, buildSystem(truth, context), context);
  }
  const plain = (signals: readonly Described[]): Described[] =>
    signals.map(({ name, unit }) => ({ name, unit }));
  const { name, title, description, source } = model;
  return {
    name,
    title,
    description,
    source,
    linear: system.nonlinearity === null,
    states: plain(system.states),
    inputs: plain(system.inputs.filter(({ hidden }) => !hidden)),
    measurements: plain(system.measurements),
    outputs: plain(system.outputs),
    parameters: [...model.parameters].map(([key, each]) => ({
      name: key,
      unit: each.unit ?? null,
      description: each.description ?? '',
    })),
    scenarios: [...model.scenarios].map(([key, each]) => ({
      name: key,
      description: each.description ?? '',
      durationS: each.duration ?? null,
    })),
  };
}

/** Reads a model and builds it in each of its scenarios. */
export function checkModel(source: ModelSource): ModelCheck {
  try {
    return { description: describeModel(readModel(source)), problem: null };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { description: null, problem: { line: error.line, message: error.reason } };
  }
}
