import { extent, ticks } from 'd3-array';
import {
  axisTitle,
  DASHES,
  linearLabels,
  logLabels,
  logSplits,
  paddedRange,
} from '#shared/base/plot/axis-marks';
import type {
  Colour,
  PlotAxis,
  PlotSeries,
  PlotSpec,
  Range,
  Values,
} from '#shared/base/plot/plot-spec';
import { html, type Html } from './html';

const [WIDTH, HEIGHT] = [400, 230];
const MARGIN = { left: 58, right: 12, top: 6, bottom: 34 };
const [INNER_WIDTH, INNER_HEIGHT] = [
  WIDTH - MARGIN.left - MARGIN.right,
  HEIGHT - MARGIN.top - MARGIN.bottom,
];
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#b85a93', '#b98000', '#3c9bd3'];

const inkOf = (colour: Colour): string =>
  typeof colour === 'number'
    ? PALETTE[colour % PALETTE.length]
    : { ink: '#111', muted: '#777' }[colour];

interface Scale {
  /** NaN for a value that has no place. */
  at(value: number | null): number;
  marks: [place: number, label: string][];
}

function scaleOf(
  { log, range }: PlotAxis,
  values: Values,
  [start, end]: Range,
  padded: boolean,
): Scale {
  const [least = null, most = null] = extent(values, (value) =>
    log && !(Number(value) > 0) ? null : value,
  );
  const [from, to] =
    range ??
    (padded || least === null || most === null || least === most
      ? paddedRange(least, most, log)
      : [least, most]);
  const warp = log ? Math.log : Number;
  const at = (value: number | null): number =>
    Math.round(
      10 * (start + ((end - start) * (warp(value ?? NaN) - warp(from))) / (warp(to) - warp(from))),
    ) / 10;
  const splits = log ? logSplits(from, to) : ticks(from, to, 5);
  const labels = (log ? logLabels : linearLabels)(splits);
  return { at, marks: splits.map((value, i) => [at(value), labels[i]]) };
}

function stroke({ colour, style = 'line', values }: PlotSeries, path: string): Html {
  const sparse = values.filter((value) => value !== null).length < 60;
  const width = style === 'points' ? (sparse ? 5 : 3) : style === 'thin' ? 0.7 : 1.3;
  return html`<path
    d="${path}"
    fill="none"
    stroke="${inkOf(colour)}"
    stroke-width="${width}"
    stroke-linecap="round"
    stroke-dasharray="${DASHES[style]?.join(' ') ?? 'none'}"
  />`;
}

function drawSeries(series: PlotSeries, xs: number[], y: Scale): Html {
  const { values, band, style, joined, colour } = series;
  const points = (each: Values): (string | null)[] =>
    each.map((value, i) =>
      Number.isFinite(xs[i] + y.at(value)) ? `${xs[i]} ${y.at(value)}` : null,
    );
  const all = joined ? points(values).filter(Boolean) : points(values);
  const path = all.map(
    (point, i) =>
      point && (style === 'points' ? `M${point}h0` : `${all[i - 1] ? 'L' : 'M'}${point}`),
  );
  const outline = band && [...points(band.lower), ...points(band.upper).reverse()].filter(Boolean);
  return html`${outline && html`<polygon points="${outline.join(' ')}" fill="${inkOf(colour)}" fill-opacity="0.15" />`}${stroke(series, path.join(''))}`;
}

/** A plot with its legend, as vectors that print sharply. */
export function svgPlot(plot: PlotSpec): Html {
  const series = plot.series.filter(
    ({ off, values }) => !off && values.some((value) => value !== null),
  );
  const measured = series.filter(({ guide }) => !guide);
  const x = scaleOf(plot.x, plot.x.values, [0, INNER_WIDTH], false);
  const y = scaleOf(
    plot.y,
    (measured.length > 0 ? measured : series).flatMap(({ values }) => values),
    [INNER_HEIGHT, 0],
    true,
  );
  const xs = plot.x.values.map(x.at);
  const grid = [
    ...x.marks.map(([place]) => `M${place} 0V${INNER_HEIGHT}`),
    ...y.marks.map(([place]) => `M0 ${place}H${INNER_WIDTH}`),
  ];
  const shades = (plot.shades ?? []).map(
    ({ range: [from, to], label }) =>
      html`<rect
          x="${x.at(from)}"
          width="${Math.max(0, x.at(to) - x.at(from))}"
          height="${INNER_HEIGHT}"
          fill="#000"
          fill-opacity="0.06"
        />
        <text x="${Math.max(0, x.at(from)) + 3}" y="11" fill="#555">${label}</text>`,
  );
  const legend = series.map(
    (each) =>
      html`<span
        ><svg width="20" height="8" aria-hidden="true">
          ${stroke(each, each.style === 'points' ? 'M10 4h0' : 'M1 4h18')}
        </svg>
        ${each.label}${each.band && `, ${each.band.label}`}</span
      >`,
  );
  return html`<svg
      viewBox="${-MARGIN.left} ${-MARGIN.top} ${WIDTH} ${HEIGHT}"
      font-size="10.5"
      role="img"
      aria-label="${plot.title}"
    >
      <path d="${grid.join('')}" stroke="#e3e3e3" stroke-width="0.6" />
      <svg
        x="-3"
        y="-3"
        width="${INNER_WIDTH + 6}"
        height="${INNER_HEIGHT + 6}"
        viewBox="-3 -3 ${INNER_WIDTH + 6} ${INNER_HEIGHT + 6}"
      >
        ${shades}${series.map((each) => drawSeries(each, xs, y))}
      </svg>
      <rect
        width="${INNER_WIDTH}"
        height="${INNER_HEIGHT}"
        fill="none"
        stroke="#888"
        stroke-width="0.6"
      />
      <g text-anchor="middle">
        ${x.marks.map(([place, label]) => label && html`<text x="${place}" y="${INNER_HEIGHT + 13}">${label}</text>`)}
        <text x="${INNER_WIDTH / 2}" y="${INNER_HEIGHT + 29}">${axisTitle(plot.x)}</text>
        <text transform="rotate(-90)" x="${-INNER_HEIGHT / 2}" y="${11 - MARGIN.left}">
          ${axisTitle(plot.y)}
        </text>
      </g>
      <g text-anchor="end">
        ${y.marks.map(([place, label]) => label && html`<text x="-4" y="${place + 3.5}">${label}</text>`)}
      </g>
    </svg>
    <p class="legend">${legend}</p>`;
}
