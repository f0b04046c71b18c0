import { InputError } from '#shared/base/problems/input-error';
import type { Problem } from '#shared/base/problems/problem';
import type { Definition } from '#shared/model/files/definition';
import type { System } from '#shared/model/system/system';
import { cHeader } from './c-header';
import { cSource } from './c-source';
import { targetOf, type CodeOptions } from './target';

export interface GeneratedCode {
  files: { name: string; text: string }[];
  problems: Problem[];
}

/** The system's KF or EKF as a header and a source. */
export function generateC(
  title: string,
  definition: Definition,
  system: System,
  options: CodeOptions,
): GeneratedCode {
  if (system.measurements.length === 0)
    throw new InputError('noMeasurement', 'A filter needs at least one measurement.');
  const target = targetOf(system, options);
  const remarks = new Map(
    [...definition.inputs, ...definition.measurements].flatMap(([name, entry]) => {
      const ending = 'interval' in entry && entry.interval === 'ending';
      const remark = entry.from
        ? `worked out as ${entry.from}`
        : ending && 'over the step that ends with it';
      return remark ? [[name, remark] as const] : [];
    }),
  );
  const stem = `${target.prefix}_filter`;
  return {
    files: [
      { name: `${stem}.h`, text: cHeader(target, title, remarks) },
      { name: `${stem}.c`, text: cSource(target, `${stem}.h`) },
    ],
    problems: system.problems,
  };
}
