import type { Correction } from '#shared/data/meaning/correction';
import type { Exporter } from '../exporter';
import { profileSections, type Section } from '../sections';
import { hashComment, valueLiteral } from '../text/source-text';

/** `NAME` is what its constants start with. */
function applying(correction: Correction, name: string, NAME: string): string {
  switch (correction.kind) {
    case 'thermal':
      return `def ${name}(raw, celsius):
    offset = celsius - ${NAME}_REFERENCE
    return raw - sum(c * offset**k for k, c in enumerate(${NAME}_COEFFICIENTS, 1))`;
    case 'curve':
      return `def ${name}(raw):
    x, y = ${NAME}_READINGS, ${NAME}_VALUES
    i = bisect_right(x, raw, 1, len(x) - 1)
    return y[i - 1] + (y[i] - y[i - 1]) * (raw - x[i - 1]) / (x[i] - x[i - 1])`;
    case 'flex': {
      const rest = `(${NAME}_SUPPLY - raw)`;
      const ratio = correction.divider?.across === 'flex' ? `raw / ${rest}` : `${rest} / raw`;
      const resistance = correction.divider
        ? `${NAME}_FIXED * ${ratio} if 0 < raw < ${NAME}_SUPPLY else float("nan")`
        : 'raw';
      return `def ${name}(raw):
    resistance = ${resistance}
    return ${NAME}_SIGN * ((resistance - ${NAME}_OFFSET) / ${NAME}_GAIN - ${NAME}_MOUNT)`;
    }
    default:
      return `def ${name}(raw):
    x, y, z = (value - bias for value, bias in zip(raw, ${NAME}_BIAS))
    return [a * x + b * y + c * z for a, b, c in ${NAME}_MATRIX]`;
  }
}

function sectionText({ id, remarks, constants, correction }: Section): string {
  const NAME = id.toUpperCase();
  const lines = constants.map(
    ([name, value, remark]) =>
      `${NAME}_${name.toUpperCase()} = ${valueLiteral(value, '[]', '\n    ')}${remark && `  ${hashComment(remark)}`}`,
  );
  const apply = correction ? ['', '', applying(correction, `${id}_apply`, NAME), ''] : [];
  return [...remarks.map(hashComment), ...lines, ...apply].join('\n');
}

export const python: Exporter = {
  label: 'Python module',
  extension: 'py',
  options: ['inflate', 'updateRateHz'],
  write(profile, options) {
    const { heading, sections, problems } = profileSections(profile, options);
    const parts = [
      // Python looks for "coding:" in a comment on the first two lines, so no user's text stands there.
      '"""Sensor constants, and a function that applies each calibration to one sample."""',
      heading.map(hashComment).join('\n'),
      ...(sections.some(({ correction }) => correction?.kind === 'curve')
        ? ['from bisect import bisect_right']
        : []),
      ...sections.map(sectionText),
    ];
    return { text: `${parts.join('\n\n').trimEnd()}\n`, problems };
  },
};
