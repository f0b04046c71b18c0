/** Three-axis sensors, whose correction is matrix·(raw − bias). */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { formatLevel, formatNumber, formatUnit } from '#shared/base/format';
import { fitLinear } from '#shared/base/numerics/least-squares';
import type { Vector } from '#shared/base/numerics/quaternion';
import { moments } from '#shared/base/numerics/statistics';
import type { PlotSpec } from '#shared/base/plot/plot-spec';
import { scatterPlot } from '#shared/base/plot/scatter-plot';
import { about, InputError } from '#shared/base/problems/input-error';
import { AXES, QUANTITIES, RADIANS_PER_DEGREE, type Quantity } from '#shared/base/units/quantities';
import { toSi, type Channel } from '#shared/data/dataset/channel';
import { selectChannels } from '#shared/data/dataset/select-channels';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import type { Run } from '../../analysis';

export interface Affine {
  bias: number[];
  matrix: number[][];
}

/** By quantity and axis, or the only three columns that measure anything. */
export function findTriad({ dataset }: Run, quantity: Quantity): Channel[] | null {
  const named = AXES.flatMap(
    (axis) =>
      dataset.channels.find((each) => each.quantity === quantity && each.axis === axis) ?? [],
  );
  const unknown = dataset.channels.filter(
    (each) => each.quantity === null || each.quantity === quantity,
  );
  return [named, unknown].find(({ length }) => length === 3) ?? null;
}

export function triadOf(
  run: Run,
  quantity: Quantity,
  columns?: string[],
  setting: 'columns' | 'accelerometer' = 'columns',
): Channel[] {
  return about(run.origin.name, () => {
    const channels = columns ? selectChannels(run.dataset, columns) : findTriad(run, quantity);
    if (channels?.length !== 3)
      throw new InputError(
        'noTriad',
        `It needs three columns of ${QUANTITIES[quantity].label.toLowerCase()}, in the order x, y, z.`,
        [{ set: setting }],
      );
    if (channels.every((channel) => toSi(channel).unit === toSi(channels[0]).unit)) return channels;
    throw new InputError(
      'mixedUnits',
      'The three axes are not in one unit.',
      unitRemedies(channels, quantity),
    );
  });
}

export function correctVector({ bias, matrix }: Affine, raw: readonly number[]): Vector {
  return matrix.map(
    (row) =>
      row[0] * (raw[0] - bias[0]) + row[1] * (raw[1] - bias[1]) + row[2] * (raw[2] - bias[2]),
  ) as Vector;
}

export const meanVector = (points: readonly number[][]): number[] =>
  [0, 1, 2].map((axis) => moments(points.map((point) => point[axis])).mean);

/** The points' deviations along their own axes, least first, and the axis of the least. */
export function extent(points: readonly number[][]): { spreads: number[]; thinnest: number[] } {
  const centred = new Matrix([...points]).subRowVector(meanVector(points));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    centred.transpose().mmul(centred).div(points.length),
    { assumeSymmetric: true },
  );
  return {
    spreads: realEigenvalues.map((value) => Math.sqrt(Math.max(0, value))),
    thinnest: eigenvectorMatrix.getColumn(0),
  };
}

/** Refuses points that lie near one plane, or in a cluster, and names the axis that they lack. */
export function requireSolid(points: readonly number[][], what: string): void {
  const { spreads, thinnest } = extent(points);
  if (spreads[0] > 0.12 * spreads[2]) return;
  const axis = AXES[thinnest.map(Math.abs).indexOf(Math.max(...thinnest.map(Math.abs)))];
  throw new InputError(
    'poorCoverage',
    `The ${what} all lie near one plane, which leaves the ${axis} axis unknown. Add some with the ${axis} axis up, down and tilted.`,
  );
}

/** The ellipsoid through some points, as the symmetric map that makes it a unit sphere. Null if they form none. */
export function fitEllipsoid(points: readonly number[][]): Affine | null {
  const [centre, size] = [meanVector(points), extent(points).spreads[2]];
  const scaled = points.map((point) => point.map((value, axis) => (value - centre[axis]) / size));
  // The quadric's trace is fixed, which favours no direction and no origin.
  const rows = scaled.map(([x, y, z]) => [
    x * x + y * y - 2 * z * z,
    x * x + z * z - 2 * y * y,
    2 * x * y,
    2 * x * z,
    2 * y * z,
    2 * x,
    2 * y,
    2 * z,
    1,
  ]);
  const fit = fitLinear(
    rows,
    scaled.map(([x, y, z]) => x * x + y * y + z * z),
  );
  if (!fit) return null;
  const [u, v, xy, xz, yz, ...rest] = fit.parameters;
  const quadric = new Matrix([
    [1 - u - v, -xy, -xz],
    [-xy, 1 - u + 2 * v, -yz],
    [-xz, -yz, 1 + 2 * u - v],
  ]);
  const { realEigenvalues, eigenvectorMatrix: axes } = new EigenvalueDecomposition(quadric, {
    assumeSymmetric: true,
  });
  const power = (of: (value: number) => number): Matrix =>
    axes.mmul(Matrix.diag(realEigenvalues.map(of))).mmul(axes.transpose());
  const linear = Matrix.columnVector(rest.slice(0, 3));
  const middle = power((value) => 1 / value).mmul(linear);
  const level = rest[3] + linear.dot(middle);
  if (!realEigenvalues.every((value) => value / level > 0)) return null;
  return {
    bias: centre.map((value, axis) => value + size * middle.get(axis, 0)),
    matrix: power((value) => Math.sqrt(value / level) / size).to2DArray(),
  };
}

/** Sectors of azimuth by bands of height, which on a sphere have equal areas. */
const [SECTORS, BANDS] = [8, 4];

function mapPosition([x, y, z]: readonly number[]): [azimuth: number, height: number] {
  return [Math.atan2(y, x) / RADIANS_PER_DEGREE, z / Math.hypot(x, y, z)];
}

/** The share of all directions that some vectors come near, and their map. */
export function coverageOf(
  vectors: readonly number[][],
  label: string,
): { coverage: number; plot: PlotSpec } {
  const positions = vectors.map(mapPosition);
  const part = (share: number, count: number): number =>
    Math.min(count - 1, Math.floor(share * count));
  const visited = new Set(
    positions.map(
      ([azimuth, height]) =>
        part(azimuth / 360 + 0.5, SECTORS) + SECTORS * part((height + 1) / 2, BANDS),
    ),
  );
  const missing = Array.from({ length: SECTORS * BANDS }, (_, cell) => cell)
    .filter((cell) => !visited.has(cell))
    .map(
      (cell) =>
        [
          (((cell % SECTORS) + 0.5) / SECTORS) * 360 - 180,
          ((Math.floor(cell / SECTORS) + 0.5) / BANDS) * 2 - 1,
        ] as const,
    );
  const plot = scatterPlot(
    'Coverage',
    { label: 'Azimuth about z', unit: 'deg', range: [-180, 180] },
    { label: 'Height along z', unit: null, range: [-1, 1] },
    [
      { label, colour: 0, points: positions },
      { label: 'Not yet visited', colour: 1, points: missing },
    ],
  );
  return { coverage: visited.size / (SECTORS * BANDS), plot };
}

export function affineTable(
  { bias, matrix }: Affine,
  biasErrors: readonly number[],
  matrixErrors: readonly number[][],
  biasUnit: string | null,
): string[][] {
  const withError = (value: number, error: number): string =>
    error > 0 ? `${formatLevel(value, error)} ± ${formatNumber(error, 2)}` : formatNumber(value, 6);
  return [
    [
      '± 1σ',
      `Bias (${formatUnit(biasUnit) || 'raw'})`,
      ...AXES.map((axis) => `Matrix, from ${axis}`),
    ],
    ...AXES.map((axis, i) => [
      axis,
      withError(bias[i], biasErrors[i]),
      ...matrix[i].map((value, j) => withError(value, matrixErrors[i][j])),
    ]),
  ];
}
