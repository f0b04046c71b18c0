import type { Colour } from '#shared/base/plot/plot-spec';

const PALETTE_SIZE = 6;

export function colourVariable(colour: Colour): string {
  return typeof colour === 'number' ? `--series-${colour % PALETTE_SIZE}` : `--${colour}`;
}

/** A canvas cannot use CSS variables, so it needs their present values. */
export function themeValue(variable: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(variable).trim();
}

export function canvasFont(pixels: number, weight = 400): string {
  return `${weight} ${pixels}px ${getComputedStyle(document.body).fontFamily}`;
}
