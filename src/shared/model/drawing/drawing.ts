/** A model's drawing as expressions of its states and inputs, and its look at one moment. */
import { evaluator, type Expression } from '../equations/expression';

export const SHAPE_KINDS = ['line', 'circle', 'box'] as const;

export interface Shape<Value = number> {
  kind: (typeof SHAPE_KINDS)[number];
  numbers: Value[];
}

export interface Drawing {
  /** The centre's x and y, then the width and height. */
  view: Expression[];
  scenery: Shape<Expression>[];
  body: Shape<Expression>[];
}

export interface Frame {
  view: number[];
  scenery: Shape[];
  /** One for each pose. A shape that needs an unknown value is left out. */
  bodies: Shape[][];
}

/** Each pose has the states in the model's own terms. The view follows the first that is complete. */
export function drawFrame(
  drawing: Drawing,
  poses: ArrayLike<number>[],
  inputs: ArrayLike<number>,
  t: number,
): Frame {
  const evaluators = poses.map((x) => evaluator(x, inputs, t));
  const place = (shapes: Shape<Expression>[], evaluate: (part: Expression) => number): Shape[] =>
    shapes
      .map(({ kind, numbers }) => ({ kind, numbers: numbers.map(evaluate) }))
      .filter(({ numbers }) => numbers.every(Number.isFinite));
  const lead = evaluators.find((evaluate) => drawing.view.map(evaluate).every(Number.isFinite));
  return {
    view: lead ? drawing.view.map(lead) : [0, 0, 1, 1],
    scenery: lead ? place(drawing.scenery, lead) : [],
    bodies: evaluators.map((evaluate) => (lead ? place(drawing.body, evaluate) : [])),
  };
}
