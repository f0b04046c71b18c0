import type * as mathjs from 'mathjs';
import { create, parseDependencies, type MathNode } from 'mathjs/number';
import { InputError, messageOf } from '#shared/base/problems/input-error';
import { unknownName } from '#shared/base/problems/unknown-name';
import { call, constant, divide, type Expression } from './expression';
import { FUNCTIONS, OPERATORS, type FunctionName, type Operation } from './operations';

/** Gives the expression that a name stands for, or throws a sentence. */
export type Scope = (name: string) => Expression;

// Only the parser is taken from mathjs: nothing is ever evaluated by it.
const { parse } = create({ parseDependencies });

const ANY_NUMBER_OF_ARGUMENTS = ['min', 'max', 'hypot'];

function applyFunction(name: string, args: Expression[]): Expression {
  if (!Object.hasOwn(FUNCTIONS, name)) throw unknownName('function', name, Object.keys(FUNCTIONS));
  const operation = name as FunctionName;
  if (ANY_NUMBER_OF_ARGUMENTS.includes(name) && args.length > 1) {
    return args.reduce((a, b) => call(operation, a, b));
  }
  if (name === 'log' && args.length === 2)
    return divide(call('log', args[0]), call('log', args[1]));
  const takesTwo = FUNCTIONS[operation].code.includes('$1');
  if (args.length === (takesTwo ? 2 : 1)) return call(operation, ...args);
  throw new InputError(
    'modelMistake',
    `${name} takes ${takesTwo ? 'two arguments' : 'one argument'}, not ${args.length}.`,
  );
}

function convert(node: MathNode, scope: Scope): Expression {
  const part = (child: MathNode): Expression => convert(child, scope);
  switch (node.type) {
    case 'ParenthesisNode':
      return part((node as mathjs.ParenthesisNode).content);
    case 'SymbolNode':
      return scope((node as mathjs.SymbolNode).name);
    case 'ConstantNode': {
      const value: unknown = (node as mathjs.ConstantNode).value;
      if (typeof value === 'boolean' || Number.isFinite(value)) return constant(Number(value));
      break;
    }
    case 'ConditionalNode': {
      const { condition, trueExpr, falseExpr } = node as mathjs.ConditionalNode;
      return call('select', part(condition), part(trueExpr), part(falseExpr));
    }
    case 'RelationalNode': {
      const { conditionals, params } = node as mathjs.RelationalNode;
      return conditionals
        .map((test, i) => call(test as Operation, part(params[i]), part(params[i + 1])))
        .reduce((a, b) => call('and', a, b));
    }
    case 'OperatorNode': {
      const { fn, args } = node as MathNode & { fn: string; args: MathNode[] };
      if (fn === 'unaryPlus') return part(args[0]);
      if (Object.hasOwn(OPERATORS, fn)) return call(fn as Operation, ...args.map(part));
      break;
    }
    case 'FunctionNode': {
      const { fn, args } = node as mathjs.FunctionNode;
      if (fn.type !== 'SymbolNode') break;
      // The name first, so that `eval("…")` is refused for what it is.
      return applyFunction(fn.name, Object.hasOwn(FUNCTIONS, fn.name) ? args.map(part) : []);
    }
  }
  throw new InputError(
    'modelMistake',
    `${node.toString().slice(0, 60)} is not allowed. An equation holds only numbers, the model's ` +
      'names, arithmetic, comparisons and mathematical functions.',
  );
}

export function parseEquation(equation: string | number, scope: Scope): Expression {
  if (typeof equation === 'number') return constant(equation);
  let tree: MathNode;
  try {
    tree = parse(equation.replace(/\s+/g, ' '));
  } catch (error) {
    const hint = equation.includes('**') ? ' Write a power as a^b.' : '';
    const reason = messageOf(error).replace(/\(char (\d+)\)/, 'at character $1');
    throw new InputError(
      'modelMistake',
      `"${equation.slice(0, 80)}" cannot be read. ${reason}.${hint}`,
    );
  }
  return convert(tree, scope);
}
