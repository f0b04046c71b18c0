import { withAdvice, type Problem } from './problem';

const isProblem = (value: unknown): value is Problem =>
  typeof value === 'object' && value !== null && 'message' in value && 'remedies' in value;

/** A result for other programs, which find each list of `problems` as text in `warnings` too. */
export function withWarnings(
  value: unknown,
  text: (problem: Problem) => string = withAdvice,
): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  // Long lists of numbers are not worth a copy.
  if (Array.isArray(value))
    return typeof value[0] === 'number' ? value : value.map((each) => withWarnings(each, text));
  const copy = Object.fromEntries(
    Object.entries(value).map(([key, part]) => [key, withWarnings(part, text)]),
  );
  const { problems } = copy;
  if (!Array.isArray(problems) || !problems.every(isProblem)) return copy;
  return { ...copy, warnings: copy.warnings ?? problems.map((problem) => text(problem)) };
}
