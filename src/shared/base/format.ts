/** A number with a few significant digits, in exponent form only where that is shorter to read. */
export function formatNumber(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  if (value === 0) return '0';
  const size = Math.abs(Number(value.toPrecision(digits)));
  if (size < 0.01 || size >= 10 ** Math.max(6, digits)) {
    return value.toExponential(digits - 1).replace('e+', 'e');
  }
  return size >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits);
}

/** As `formatNumber`, without trailing zeros: for settings and ticks, not measurements. */
export function formatShort(value: number, digits = 4): string {
  return formatNumber(value, digits)
    .replace(/(\.\d*?)0+(?=e|$)/, '$1')
    .replace(/\.(?=e|$)/, '');
}

/** A level with enough digits to show changes of the size of `spread`. */
export function formatLevel(value: number | null, spread: number | null): string {
  // A smaller spread is a constant's rounding error.
  const needed =
    value && spread && Math.abs(spread / value) > 1e-14
      ? Math.ceil(Math.log10(Math.abs(value / spread))) + 2
      : 4;
  return formatNumber(value, Math.min(15, Math.max(3, needed)));
}

/** A scale as a datasheet would give it: 1/131 for 0.0076335…. */
export function formatScale(scale: number): string {
  const inverse = Number((1 / scale).toPrecision(6));
  const ratio = String(scale).length > 7 && Math.abs(inverse * scale - 1) < 1e-12;
  return ratio ? `1/${inverse}` : String(scale);
}

export function formatCount(count: number, noun?: string): string {
  // toLocaleString takes 25 ms to load its tables.
  const digits = String(Math.round(count)).replace(/\B(?=(?:\d{3})+$)/g, ',');
  return noun ? `${digits} ${noun}${count === 1 ? '' : 's'}` : digits;
}

export function formatPercent(share: number, digits = 2): string {
  return `${formatNumber(100 * share, digits)} %`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${formatShort(seconds, 3)} s`;
  const [large, small, ratio, unit] =
    seconds < 3599.5 ? (['min', 's', 60, 1] as const) : (['h', 'min', 60, 60] as const);
  const count = Math.round(seconds / unit);
  const rest = count % ratio;
  return `${Math.floor(count / ratio)} ${large}${rest ? ` ${rest} ${small}` : ''}`;
}

export function formatBytes(bytes: number): string {
  const step = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatShort(bytes / 1000 ** step, 3)} ${['B', 'kB', 'MB', 'GB', 'TB'][step]}`;
}

/** A unit's symbol as it is printed: m/s² for m/s^2. */
export function formatUnit(symbol: string | null): string {
  return (symbol ?? '')
    .replace('^2', '²')
    .replace('^3', '³')
    .replace('sqrt(Hz)', '√Hz')
    .replace('sqrt(h)', '√h')
    .replace(/^deg(?=[CF]\b)/, '°')
    .replace(/^u(?=[TVAgsm]\b)/, 'µ')
    .replace(/ohm\b/, 'Ω')
    .replace('*', '·');
}

/** "a", "a and b", "a, b and c"; a long list ends in "and 5 more". */
export function formatList(items: readonly string[], most = 8): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** A value with its unit, and its 95 % interval where it has one. */
export function formatEstimate(
  { value, lower, upper }: { value: number; lower: number | null; upper: number | null },
  unit: string | null,
): string {
  const reach =
    lower === null || upper === null ? '' : ` ± ${formatNumber((upper - lower) / 2, 2)}`;
  return `${formatNumber(value, reach ? 4 : 6)}${reach} ${formatUnit(unit)}`.trim();
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
