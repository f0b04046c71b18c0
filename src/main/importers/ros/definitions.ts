/** The definition of a message: the standard one, or the one that a bag gives. */
import { parse } from '@foxglove/rosmsg';
import { ros1, ros2humble } from '@foxglove/rosmsg-msgs-common';

export type Definition = ReturnType<typeof parse>[number];

const NAME = /^[A-Za-z]\w{0,99}$/;
const TYPE = /^[A-Za-z]\w{0,99}(?:\/[A-Za-z]\w{0,99}){0,2}$/;
const PRIMITIVE = /^(?:bool|u?int(?:8|16|32|64)|float(?:32|64)|string|time|duration)$/;
const LONGEST_TEXT = 200_000;
const DEEPEST = 12;
const MOST_FIELDS = 100_000;

function withDependencies(all: Record<string, Definition>, type: string): Definition[] {
  const inner = all[type].definitions.filter(({ isComplex }) => isComplex);
  return [...new Set([all[type], ...inner.flatMap((field) => withDependencies(all, field.type))])];
}

export function standardDefinition(type: string, ros2: boolean): Definition[] | null {
  const all: Record<string, Definition> = ros2 ? ros2humble : ros1;
  return Object.hasOwn(all, type) ? withDependencies(all, type) : null;
}

/**
 * The ROS 1 reader compiles names into code, so only plain ones pass. Every field must also use up
 * bytes, or a list of nothing could be endless.
 */
function isSafe(definitions: Definition[]): boolean {
  let fields = 0;
  const holds = (definition: Definition | undefined, depth: number): boolean => {
    const own = definition?.definitions.filter(({ isConstant }) => !isConstant) ?? [];
    const passes = ({ name, type, isComplex, arrayLength }: (typeof own)[number]): boolean =>
      ++fields < MOST_FIELDS &&
      NAME.test(name) &&
      (arrayLength === undefined || (Number.isInteger(arrayLength) && arrayLength > 0)) &&
      (isComplex
        ? holds(
            definitions.find((each) => each.name === type),
            depth + 1,
          )
        : PRIMITIVE.test(type));
    return depth < DEEPEST && own.length > 0 && own.every(passes);
  };
  const plain = ({ name, definitions: own }: Definition): boolean =>
    (!name || TYPE.test(name)) &&
    own.every((field) => NAME.test(field.name) && TYPE.test(field.type));
  return definitions.every(plain) && holds(definitions[0], 0);
}

/** Null for a text that cannot be parsed, or cannot be trusted. */
export function ownDefinition(text: string, ros2: boolean): Definition[] | null {
  try {
    const definitions = text.length < LONGEST_TEXT ? parse(text, { ros2 }) : [];
    return isSafe(definitions) ? definitions : null;
  } catch {
    return null;
  }
}
