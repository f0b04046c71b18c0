/** Inputs and measurements that are computed from raw channels, by their `from` equations. */
import { eulerAngles } from '#shared/base/numerics/quaternion';
import { readRow, zeros, type Flat } from '#shared/base/numerics/small-matrix';
import { unknownName } from '#shared/base/problems/unknown-name';
import { parseUnit } from '#shared/base/units/units';
import { compile } from '../equations/compile';
import { constant, variable } from '../equations/expression';
import { parseEquation } from '../equations/parse-equation';
import { at, faultAt, type Definition } from '../files/definition';
import { Orienter } from '../orientation/madgwick';
import { CONSTANTS, type Values } from './values';

export interface Derivation {
  equation: string;
  /** The channels that it needs, itself or through an orientation. */
  uses: string[];
}

const ANGLES = ['roll', 'pitch', 'yaw'];

/** The channels behind each name that a `from` equation may use. */
function sourcesByName(definition: Definition): Map<string, string[]> {
  const channels = [...definition.channels.keys()];
  const angles = [...definition.orientations].flatMap(
    ([name, { gyroscope, accelerometer, beta }]) => {
      const path = `orientations.${name}`;
      if (!gyroscope || !accelerometer || beta === undefined) {
        throw faultAt(
          definition,
          path,
          'An orientation needs a gyroscope, an accelerometer and a beta.',
        );
      }
      const uses = [...gyroscope, ...accelerometer];
      const stray = uses.find((channel) => !channels.includes(channel));
      if (stray) throw faultAt(definition, path, unknownName('channel', stray, channels));
      return ANGLES.map((angle) => [`${name}_${angle}`, uses] as const);
    },
  );
  return new Map([...channels.map((name): [string, string[]] => [name, [name]]), ...angles]);
}

export function derivations(definition: Definition): Map<string, Derivation> {
  const sources = sourcesByName(definition);
  const found = new Map<string, Derivation>();
  for (const section of ['inputs', 'measurements'] as const) {
    for (const [signal, { from }] of definition[section]) {
      if (from === undefined) continue;
      const uses: string[] = [];
      at(definition, `${section}.${signal}.from`, () =>
        parseEquation(from, (name) => {
          uses.push(...(sources.get(name) ?? []));
          if (sources.has(name) || definition.parameters.has(name) || CONSTANTS.has(name))
            return variable('t');
          throw unknownName('channel', name, [...sources.keys()]);
        }),
      );
      found.set(signal, { equation: String(from), uses: [...new Set(uses)] });
    }
  }
  return found;
}

/** The channels, and the angles of each orientation whose channels are all there. */
export function withOrientations(
  definition: Definition,
  values: Values,
  channels: ReadonlyMap<string, Flat>,
  timeS: Flat,
  /** Those of the rows before, to go on from. */
  orienters = new Map<string, Orienter>(),
): Map<string, Flat> {
  const all = new Map(channels);
  const inSi = (names: string[]): Flat[] =>
    names.flatMap((name) => {
      const factor = parseUnit(definition.channels.get(name)?.unit ?? '')?.factor ?? 1;
      return channels.get(name)?.map((value) => factor * value) ?? [];
    });
  for (const [name, { gyroscope = [], accelerometer = [], beta = 0 }] of definition.orientations) {
    const imu = { gyroscope: inSi(gyroscope), accelerometer: inSi(accelerometer) };
    if (imu.gyroscope.length + imu.accelerometer.length < 6) continue;
    const gain = values.deviation({ path: `orientations.${name}.beta`, amount: beta }).value;
    const orienter = orienters.get(name) ?? new Orienter(gain);
    orienters.set(name, orienter);
    const source = orienter.over(timeS, imu);
    const angles = ANGLES.map(() => zeros(timeS.length).fill(NaN));
    for (let row = 0; row < timeS.length; row++) {
      const q = source(row);
      if (q) eulerAngles(q).forEach((angle, i) => (angles[i][row] = angle));
    }
    ANGLES.forEach((angle, i) => all.set(`${name}_${angle}`, angles[i]));
  }
  return all;
}

/** A `from` equation, at every row that has all that it needs. */
export function computeSignal(
  equation: string,
  sources: ReadonlyMap<string, Flat>,
  values: Values,
  rows: number,
): Flat {
  const names = [...sources.keys()];
  const evaluate = compile([
    parseEquation(equation, (name) =>
      sources.has(name) ? variable(`x[${names.indexOf(name)}]`) : constant(values.number('', name)),
    ),
  ]);
  const [columns, x, out] = [[...sources.values()], zeros(names.length), zeros(1)];
  return zeros(rows).map((_, row) => {
    evaluate(out, readRow(x, columns, row), x, 0);
    return Number.isFinite(out[0]) ? out[0] : NaN;
  });
}
