/** Holds units against physics. A stated one that cannot be is a warning; for a missing one, what fits is proposed and never applied. */
import { formatList, formatShort, formatUnit } from '#shared/base/format';
import { warning, type Problem } from '#shared/base/problems/problem';
import type { Remedy } from '#shared/base/problems/remedy';
import { RADIANS_PER_DEGREE, STANDARD_GRAVITY } from '#shared/base/units/quantities';
import { parseUnit } from '#shared/base/units/units';
import { toSi, type Channel } from '../dataset/channel';
import { SENSORS } from '../devices/presets/parts';
import { unitRemedies } from '../meaning/unit-remedies';
import type { Timeline } from '../time/timeline';
import { near, presetsThatFit, unitThatFits, within } from './readings';
import { findEvidence, findUnnamedImu, STEADY, type Evidence } from './sensor-evidence';
import { holdsCounts, levelsOf, triadsOf } from './triads';

interface Data {
  channels: readonly Channel[];
  timeline: Timeline | null;
  columnNames: readonly string[];
}

const TITLES = { accel: 'an accelerometer', gyro: 'a gyroscope', mag: 'a magnetometer' };
/** Below this many g, an accelerometer's gravity may have been taken off. */
const WITHOUT_GRAVITY = 0.05;

const namesOf = ({ triad }: Evidence): string[] => triad.map(({ name }) => name);

function statedWorth({ triad: [channel], sensor }: Evidence): number | null {
  return parseUnit(channel.unit ?? '', SENSORS[sensor]) ? Math.abs(toSi(channel).factor) : null;
}

function unitOf(evidence: Evidence): string | undefined {
  const { sensor, worth, possible, triad } = evidence;
  if (worth)
    return sensor === 'mag' && holdsCounts(triad) ? undefined : unitThatFits(sensor, worth);
  // At rest, a gyroscope shows only that its numbers are too large for radians.
  const degrees = !within(1, possible) && within(RADIANS_PER_DEGREE, possible);
  return degrees && !holdsCounts(triad) ? 'deg/s' : undefined;
}

/** The presets that the counts of one part could be of. Its accelerometer, or else its compass, must fit. */
function countsOf(all: Evidence[]): { of: Evidence[]; presets: string[] } {
  const whole = all.filter(
    (each) => holdsCounts(each.triad) && !(each.sensor === 'accel' && unitOf(each)),
  );
  const [accel, gyro, mag] = (['accel', 'gyro', 'mag'] as const).map((sensor) =>
    whole.find((each) => each.sensor === sensor),
  );
  const of = accel ? [accel, ...(gyro ? [gyro] : [])] : mag && all.length === 1 ? [mag] : [];
  const presets =
    of.length > 0
      ? presetsThatFit(Object.fromEntries(of.map(({ sensor, worth }) => [sensor, worth])))
      : [];
  return { of: presets.length > 0 ? of : [], presets };
}

function describeCounts(of: Evidence[], presets: string[]): string {
  const open = of.some(({ worth }) => !worth)
    ? " The gyroscope's range does not show at rest: take it from the sketch."
    : '';
  return `They look like raw counts, which need the part's preset, such as ${presets[0]}.${open}`;
}

function unitRemedy(evidence: Evidence, value: string): Remedy[] {
  const of = namesOf(evidence);
  const [{ unit, scale }] = evidence.triad;
  const remedies: Remedy[] = [
    { set: 'unit', of, value },
    { set: 'scale', of, value: '1' },
  ];
  return remedies.filter(({ set }) => (set === 'unit' ? unit !== value : scale !== 1));
}

export function contradictedUnits({ channels, timeline }: Data): Problem[] {
  const stating = channels.filter(({ unit, calibrated }) => unit && !calibrated);
  const all = findEvidence(stating, timeline).filter(statedWorth);
  const wrong = all.filter((each) => !within(statedWorth(each) ?? 0, each.possible));
  const counts = countsOf(all);
  const asCounts = counts.of.filter((each) => wrong.includes(each));
  return wrong.flatMap((evidence) => {
    const { triad, worth, firm, sensor } = evidence;
    const stated = statedWorth(evidence) ?? 0;
    const seen = `${formatList(namesOf(evidence))} ${evidence.seen(stated)}.`;
    const ending = 'Until that is mended, their figures are wrong.';
    if (asCounts.includes(evidence)) {
      if (evidence !== asCounts[0]) return [];
      return warning('unit', `${seen} ${describeCounts(counts.of, counts.presets)} ${ending}`, [
        { set: 'preset', choices: counts.presets },
      ]);
    }
    const unit = unitOf(evidence);
    if (unit) {
      const doubt = worth ? 'They' : 'Unless it was turning, they';
      return warning(
        'unit',
        `${seen} ${doubt} look like ${formatUnit(unit)}${unit === 'deg/s' ? ' (degrees)' : ''}. ${ending}`,
        unitRemedy(evidence, unit),
      );
    }
    const weightless =
      sensor === 'accel' && worth && stated / worth[0] < WITHOUT_GRAVITY && triad[0].scale === 1;
    const beyondDoubt = firm || stated > STANDARD_GRAVITY * evidence.possible[1] * 10;
    if (weightless || !beyondDoubt) return [];
    const remedies: Remedy[] = [...unitRemedies(triad), { set: 'scale', of: namesOf(evidence) }];
    return warning(
      'unit',
      `${seen} Their unit or scale is probably wrong, and their figures with it.`,
      remedies,
    );
  });
}

/** Gravity does not change, so a length at rest that does shows a new unit or range, as after a reflash. */
export function changedUnits({ channels }: Data): Problem[] {
  return triadsOf(channels, 'acceleration').flatMap((triad) => {
    const sizes = levelsOf(triad)
      .filter(({ wobble }) => wobble < STEADY)
      .map(({ size }) => size);
    const [first, last] = [sizes[0], sizes[sizes.length - 1]];
    const at = (level: number): number =>
      sizes.filter((size) => within(size, near(level, 1.15))).length;
    const ratio = Math.max(first / last, last / first);
    const ofUnits =
      [2, 4, 8, STANDARD_GRAVITY, 1000 / STANDARD_GRAVITY].some((each) =>
        within(ratio, near(each, 1.1)),
      ) || ratio > 200;
    if (!ofUnits || Math.min(at(first), at(last)) < 2 || at(first) + at(last) < 0.95 * sizes.length)
      return [];
    const message = `At rest, ${formatList(triad.map(({ name }) => name))} read ${formatShort(first, 3)} together at first and ${formatShort(last, 3)} later, where gravity stays the same. Their unit or range changed on the way, so only one part can be right.`;
    return warning('unitChanged', message, [{ set: 'from' }, { set: 'to' }]);
  });
}

const note = (message: string, remedies: Remedy[]): Problem => ({
  kind: 'unitProposed',
  level: 'note',
  message,
  remedies,
});

export function proposedUnits({ channels, timeline, columnNames }: Data): Problem[] {
  const fits = (accel: Evidence): boolean =>
    Boolean(unitOf(accel)) || countsOf([accel]).of.length > 0;
  const unscaled = channels.filter(({ scale }) => scale === 1);
  const unnamed = findUnnamedImu(unscaled, timeline, fits);
  const all = [
    ...findEvidence(unscaled, timeline).filter((each) => !statedWorth(each)),
    ...unnamed,
  ];
  const { of, presets } = countsOf(all);
  const opening = (evidence: Evidence): string =>
    `${formatList(namesOf(evidence))} have no unit, and ${evidence.seen(null)}.`;
  const problems = all.flatMap((evidence) => {
    const unit = of.includes(evidence) ? undefined : unitOf(evidence);
    if (!unit) return [];
    return note(
      `${opening(evidence)} That fits ${TITLES[evidence.sensor]} in ${formatUnit(unit)}.`,
      unitRemedy(evidence, unit),
    );
  });
  if (of.length === 0) return problems;

  const names = [...columnNames];
  for (const { sensor, triad } of unnamed)
    triad.forEach(({ column }, i) => (names[column] = sensor[0] + 'xyz'[i]));
  // A preset names bare columns itself, if they are all there is and the accelerometer's come first.
  const inOrder = unnamed.flatMap(({ triad }) => triad).every(({ column }, i) => column === i);
  const direct = unnamed.length === 0 || (inOrder && 3 * unnamed.length === columnNames.length);
  const remedy: Remedy = direct
    ? { set: 'preset', choices: presets }
    : { set: 'names', value: names.join() };
  return [note(`${opening(of[0])} ${describeCounts(of, presets)}`, [remedy]), ...problems];
}
