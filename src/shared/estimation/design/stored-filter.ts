import { valueLabel } from '../estimation/describe-run';
import type { SteadyState } from '../estimation/steady-state';
import type { Signal, System } from '../model/system';
import { formatShort, formatUnit } from '../units/format';
import type { StoredFilter } from './results';

export function storedFilter(
  title: string,
  system: System,
  steady: SteadyState,
  date: string,
): StoredFilter {
  const { dt, F, G, H, Q, R, gain, covariance, warnings } = steady;
  const described = (signals: Signal[]): StoredFilter['states'] =>
    signals.map(({ name, unit }) => ({ name, unit }));
  const values = system.values.map((each) => [
    valueLabel(each),
    `${formatShort(each.value, 6)} ${formatUnit(each.unit)}`.trim(),
    each.origin,
  ]);
  return {
    model: title,
    dt,
    states: described(
      system.states.map((state) =>
        state.positive ? { ...state, name: `log(${state.name})`, unit: null } : state,
      ),
    ),
    inputs: described(system.inputs.filter(({ hidden }) => !hidden)),
    measurements: described(system.measurements),
    ...{ F, G, H, Q, R, gain, covariance },
    origin: {
      method: `the Riccati equation of the model, with ${system.discretization} discretization`,
      date,
      runs: [],
      warnings,
    },
    evidence: { facts: [], tables: [[['Made with', 'Value', 'From'], ...values]], plots: [] },
  };
}
