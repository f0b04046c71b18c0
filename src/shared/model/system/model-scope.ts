import { InputError } from '#shared/base/problems/input-error';
import { unknownName } from '#shared/base/problems/unknown-name';
import { constant, variable, type Expression } from '../equations/expression';
import { parseEquation, type Scope } from '../equations/parse-equation';
import { at, type Definition } from '../files/definition';
import { CONSTANTS, type Values } from './values';

/** What the names in a model's equations stand for. `variables` are those that code is given. */
export function modelScope(
  definition: Definition,
  values: Values,
  variables: ReadonlyMap<string, Expression>,
): Scope {
  const { parameters, expressions } = definition;
  const known = new Map<string, Expression | 'pending'>([['t', variable('t')], ...variables]);

  function define(name: string): Expression {
    const equation = expressions.get(name);
    if (equation !== undefined) {
      return at(definition, `expressions.${name}`, () => parseEquation(equation, scope));
    }
    const parameter = parameters.get(name);
    if (parameter) {
      const { value, source } = values.parameter(name);
      // Parsed again, so that it follows any estimated parameter that it is derived from.
      const derived = source === 'model' && typeof parameter.value === 'string' && parameter.value;
      return derived ? parseEquation(derived, scope) : constant(value);
    }
    const value = CONSTANTS.get(name);
    if (value !== undefined) return constant(value);
    if (definition.measurements.has(name)) {
      throw new InputError(
        'modelMistake',
        `"${name}" is a measurement, which an equation cannot use.`,
      );
    }
    throw unknownName('name', name, [
      ...variables.keys(),
      ...parameters.keys(),
      ...expressions.keys(),
    ]);
  }

  function scope(name: string): Expression {
    const found = known.get(name);
    if (found === 'pending') throw new InputError('modelMistake', `"${name}" depends on itself.`);
    if (found) return found;
    known.set(name, 'pending');
    const expression = define(name);
    known.set(name, expression);
    return expression;
  }
  return scope;
}
