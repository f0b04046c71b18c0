const CURVE_POINTS = 100;

/** About 100 log-spaced cluster sizes, up to a third of the longest unbroken stretch. */
export function logSpacedSizes(longestStretch: number): number[] {
  const largest = Math.floor(longestStretch / 3);
  // Rounding merges the smallest sizes, so ask for more until enough are distinct.
  for (let asked = CURVE_POINTS; ; asked += 4) {
    const sizes = new Set(
      Array.from({ length: asked }, (_, i) => Math.round(largest ** (i / (asked - 1)))),
    );
    if (sizes.size >= Math.min(CURVE_POINTS, largest / 2)) return [...sizes];
  }
}

export function octaveSizes(longestStretch: number): number[] {
  const sizes: number[] = [];
  for (let m = 1; 2 * m <= longestStretch; m *= 2) sizes.push(m);
  return sizes;
}
