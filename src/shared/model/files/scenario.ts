import { unknownName } from '#shared/base/problems/unknown-name';
import { faultAt, overlaid, type Definition, type Model } from './definition';
import type { Scenario } from './model-schema';

export function findScenario(model: Model, name: string | undefined): Scenario {
  const scenario = name === undefined ? {} : model.scenarios.get(name);
  if (scenario) return scenario;
  throw unknownName('scenario', name ?? '', [...model.scenarios.keys()]);
}

/** The one that is simulated when none is named. */
export function defaultScenario(model: Model): string | undefined {
  return [...model.scenarios.keys()][0];
}

/** `base` is the model or its plant, and takes those of the scenario's values that it has a name for. */
function withValues(model: Model, base: Definition, name: string | undefined): Definition {
  const scenario = findScenario(model, name);
  const path = `scenarios.${name}`;
  const own = <T>(
    part: 'parameters' | 'initial',
    section: 'parameters' | 'states',
    given: Record<string, T>,
  ): [string, T][] => {
    const known = [...model[section].keys(), ...(model.plant?.[section].keys() ?? [])];
    const stray = Object.keys(given).find((key) => !known.includes(key));
    if (stray)
      throw faultAt(
        model,
        `${path}.${part}.${stray}`,
        unknownName(section.slice(0, -1), stray, known),
      );
    return Object.entries(given).filter(([key]) => base[section].has(key));
  };
  const parameters = Object.fromEntries(own('parameters', 'parameters', scenario.parameters ?? {}));
  const states = Object.fromEntries(
    own('initial', 'states', scenario.initial ?? {}).map(([state, initial]) => [
      state,
      { initial },
    ]),
  );
  return overlaid(base, { parameters, states }, `${path}.`);
}

/** The model as a filter has it in a scenario: with its parameters and its initial estimate. */
export function inScenario(model: Model, name: string | undefined): Definition {
  return overlaid(
    withValues(model, model, name),
    findScenario(model, name).model ?? {},
    `scenarios.${name}.model.`,
  );
}

/** The system that is simulated in a scenario. A plant shares the parameters that the model has too. */
export function truthInScenario(model: Model, name: string | undefined): Definition {
  const { plant, fileName, lines } = model;
  const shared = Object.fromEntries(
    [...model.parameters].filter(([key]) => plant?.parameters.has(key)),
  );
  const system = plant
    ? withValues(model, overlaid({ ...plant, fileName, lines }, { parameters: shared }), name)
    : inScenario(model, name);
  const always = overlaid(overlaid(system, plant?.truth ?? {}), model.truth ?? {}, 'truth.');
  return overlaid(always, findScenario(model, name).truth ?? {}, `scenarios.${name}.truth.`);
}
