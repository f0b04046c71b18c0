import type { Axis, Quantity } from '#shared/base/units/quantities';
import { parseUnit } from '#shared/base/units/units';
import type { ChannelSettings } from './settings';

export interface ColumnMeaning {
  name: string;
  quantity: Quantity | null;
  axis: Axis | null;
  /** A symbol that `parseUnit` knows, or any other text that was given as the unit. */
  unit: string | null;
  scale: number;
}

/** Matched against a name's words, in lower case and parted by spaces. */
const NAME_PATTERNS: [Quantity, RegExp][] = [
  ['time', /\bseconds elapsed$/],
  [
    'angularRate',
    /\bgyr|\bangular (?:vel|rate|speed)|\brotation(?: rate)? [xyz]$|\bomega [xyz]|(?:^| )(?:[gw]|gy) ?[xyz]\b/,
  ],
  ['angularAcceleration', /\bangular acc/],
  ['acceleration', /\bacc(?:el\w*|[xyz])?\b|(?:^| )(?:a|ac) ?[xyz]\b/],
  ['magneticField', /\bmag(?:net\w*|[xyz])?\b|\bcompass\b|(?:^| )m ?[xyz]\b/],
  ['temperature', /\bte?mp(?:erat\w*)?\b/],
  ['mass', /\b(?:mass|weight)\b/],
];

/** Unit suffixes as programmers write them in names: `gx_dps`, `accel_x_m_s2`, `time_ms`. */
const SUFFIX = /^(.+?)[_ ]((?:deg|rad|c?m)_?(?:per_|p)?s2?|[^_ ]+)$/i;

function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{L})(\d)/gu, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase();
}

/** Columns that describe a sensor's data, or are computed from them. */
const ASIDE =
  /\b(?:cov(?:ariance)?|variance|status|state|flags?|accuracy|health|calib\w*|error count|clipping|device id|seq|satellites|[hvp]dop|integral dt|timestamp relative)\b/;
const ORIENTATION = /\b(?:orientation|quat\w*|euler|roll|pitch|yaw|heading)\b|(?:^| )q ?[wxyz0-3]$/;

/** An orientation, a covariance, a status or the like, which is no sensor's signal. */
export function isAside({ name, quantity }: Pick<ColumnMeaning, 'name' | 'quantity'>): boolean {
  const words = wordsOf(name);
  if (quantity === 'angle') return ORIENTATION.test(words);
  return (
    !quantity &&
    (ASIDE.test(words) || (ORIENTATION.test(words) && !/\b(?:rate|speed)\b/.test(words)))
  );
}

export function quantityOfName(name: string): Quantity | null {
  const words = wordsOf(name);
  if (ASIDE.test(words) && !/\bcalibrated\b|\bstate\b/.test(words)) return null;
  return NAME_PATTERNS.find(([, pattern]) => pattern.test(words))?.[0] ?? null;
}

function axisOfName(name: string): Axis | null {
  const words = wordsOf(name);
  // A letter on its own comes first: "GyX" is no y axis.
  const match =
    /(?:^| )([xyz])(?: |$)/.exec(words) ??
    /(?:^| )(?:[agmw]|ac|gy|acc|accel|gyr|gyro|mag)([xyz])(?: |$)/.exec(words);
  return (match?.[1] as Axis | undefined) ?? null;
}

/** A unit at the end of a name counts only where it suits the name, since `a_x_g` may be anything. */
function suffixUnit(name: string): string | null {
  const [, stem, suffix] = SUFFIX.exec(name) ?? [];
  if (!suffix) return null;
  const quantity = /^(?:t|.*time.*|.*stamp|elapsed)$/i.test(stem) ? 'time' : quantityOfName(stem);
  const spellings = [suffix, suffix.replace(/_?(?:per_|p)?(s2?)$/i, '/$1')];
  const units = spellings.map((spelling) => parseUnit(spelling, quantity));
  return units.find((unit) => unit && unit.quantity === quantity)?.symbol ?? null;
}

function splitHeader(header: string): { name: string; unit: string | null } {
  // An apostrophe before a formula sign is how a CSV keeps it as text.
  const text = header
    .replace(/^'(?=[=+\-@])/, '')
    .replace(/[（）［］]/g, (bracket) => bracket.normalize('NFKC'))
    .replace(/\/\((s\^?[2²])\)/, '/$1')
    .trim();
  const [, name, bracketed] = /^(.*?)\s*[([{]([^([{]{0,40})[)\]}]$/s.exec(text) ?? [];
  // "Excitation (Trigger)" and "gyro[0]" end in brackets that hold no unit.
  const unitLike =
    bracketed !== undefined && !/^(?:\d+|[xyzXYZ]|\p{Lu}\p{Ll}{3,})$/u.test(bracketed);
  if (unitLike || (bracketed && parseUnit(bracketed)))
    return { name, unit: bracketed.trim() || null };
  const [, before, after] = /^(.+?)\s+(?:\/|in)\s+(\S+)$/.exec(text) ?? [];
  if (after && parseUnit(after)) return { name: before, unit: after };
  return { name: text, unit: suffixUnit(text) };
}

/** What a column holds, from its header and the user's corrections. */
export function columnMeaning(
  header: string,
  column: number,
  settings: ChannelSettings = {},
): ColumnMeaning {
  const written = splitHeader(header);
  const name = settings.name ?? (written.name || `c${column + 1}`);
  const named = quantityOfName(name) ?? quantityOfName(written.name);
  const unitText = settings.unit === undefined ? written.unit : settings.unit;
  const unit = parseUnit(unitText ?? '', settings.quantity ?? named);
  return {
    name,
    quantity: unit?.quantity ?? (settings.quantity === undefined ? named : settings.quantity),
    axis:
      settings.axis === undefined ? (axisOfName(name) ?? axisOfName(written.name)) : settings.axis,
    unit: unit?.symbol ?? (unitText || null),
    scale: settings.scale ?? 1,
  };
}

/** The meaning of each column, with repeated names numbered so that each can be asked for. */
export function columnMeanings(
  headers: readonly string[],
  settings: Record<string, ChannelSettings> = {},
): ColumnMeaning[] {
  const taken = new Set<string>();
  return headers.map((header, column) => {
    const meaning = columnMeaning(header, column, settings[column]);
    let { name } = meaning;
    for (let copy = 2; taken.has(name); copy++) name = `${meaning.name} ${copy}`;
    taken.add(name);
    return { ...meaning, name };
  });
}
