import { unknownName } from '../errors/unknown-name';
import { faultAt, overlaid, type Definition, type Model } from './definition';
import type { Scenario } from './model-schema';

export function findScenario(model: Model, name: string | undefined): Scenario {
  const scenario = name === undefined ? {} : model.scenarios.get(name);
  if (scenario) return scenario;
  throw unknownName('scenario', name ?? '', [...model.scenarios.keys()]);
}

/** The model as a filter has it in a scenario: with its parameters and its initial estimate. */
export function inScenario(model: Model, name: string | undefined): Definition {
  const { parameters = {}, initial = {} } = findScenario(model, name);
  const path = `scenarios.${name}`;
  const check = (part: string, kind: string, given: object | null, known: string[]): void => {
    const stray = Object.keys(given ?? {}).find((each) => !known.includes(each));
    if (stray)
      throw faultAt(model, `${path}.${part}.${stray}`, unknownName(kind, stray, known).message);
  };
  check('parameters', 'parameter', parameters, [...model.parameters.keys()]);
  check('initial', 'state', initial, [...model.states.keys()]);
  const states = Object.entries(initial).map(([state, value]) => [state, { initial: value }]);
  return overlaid(model, { parameters, states: Object.fromEntries(states) }, `${path}.`);
}

/** The system that is simulated in a scenario. */
export function truthInScenario(model: Model, name: string | undefined): Definition {
  const { truth = {} } = findScenario(model, name);
  return overlaid(inScenario(model, name), truth, `scenarios.${name}.truth.`);
}
