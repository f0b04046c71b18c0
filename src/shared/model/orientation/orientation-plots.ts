import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import type { TracePlot } from '#shared/data/dataset/trace-plot';
import type { TimedColumns } from '#shared/data/reading/columns';

const GROUPS: [title: string, names: RegExp][] = [
  ['Roll, pitch and yaw', /^(?:roll|pitch|yaw)$/],
  ['Turn from the first IMU to the second', /^relative_/],
  ['Quaternion', /^q/],
];

export function orientationPlots({ columns }: TimedColumns): TracePlot[] {
  return GROUPS.flatMap(([title, names]) => {
    const chosen = columns.filter(({ name }) => names.test(name));
    if (chosen.length === 0) return [];
    const angles = chosen[0].unit === 'rad';
    const traces = chosen.map(({ name, values }, colour) => ({
      label: name,
      colour,
      values: angles ? values.map((value) => value / RADIANS_PER_DEGREE) : values,
    }));
    return [
      {
        title,
        y: angles ? { label: 'Angle', unit: 'deg' } : { label: 'Part', unit: null },
        traces,
      },
    ];
  });
}
