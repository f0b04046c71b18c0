export const DAY_S = 86_400;

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const CLOCK =
  /^(\d{1,4}):(\d\d)(?::(\d\d)(?:[.,](\d+)|:(\d{3}))?)?\s*(?:([ap])\.?m\.?)?\s*(?:z|utc|gmt)?\s*(?:([+-]\d\d):?(\d\d)?)?$/i;
const DATE =
  /^(?:[a-z]{3,9},?\s+(?=\w+[\s-]+\w+,?[\s-]+\d{4}))?(\d{1,4}|[a-z]{3,9})([-/. ])\s?(\d{1,2}|[a-z]{3,9})(?:\2|, )\s?(\d{4}|\d{1,2})(?:(?:T|_|,?\s+)(.+))?$/i;

/** A date and time with no colon in it, as in file names: `2025-03-09-14-05-00.020`. */
const FILE_NAME_CLOCK = /^(\d{4}-\d\d-\d\d)[-_T ](\d\d)[-_.](\d\d)[-_.](\d\d)/;

/** Seconds since midnight UTC for `12:34:56.789`, `1:02 PM` or `12:00:00+02:00`. */
export function readClock(text: string): number | undefined {
  // With a fraction, two fields are minutes and seconds.
  const whole = /^\d\d:\d\d[.,]\d+$/.test(text) ? `0:${text}` : text;
  // Sketches print 9:05:07 as 9:5:7.
  const match = CLOCK.exec(
    /^\d\d?:\d\d?:\d\d?$/.test(text) ? text.replace(/:(\d)\b/g, ':0$1') : whole,
  );
  if (!match) return undefined;
  const [, hour, minute, second = '0', fraction, milliseconds, half, zoneHour, zoneMinute] = match;
  if (Number(minute) > 59 || Number(second) > 60) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const zoneMinutes = zoneHour
    ? 60 * Number(zoneHour) + Number(zoneHour[0] + (zoneMinute ?? '0'))
    : 0;
  const seconds = Number(`${second}.${fraction ?? milliseconds ?? 0}`);
  return 3600 * hours + 60 * (Number(minute) - zoneMinutes) + seconds;
}

function midnight(year: string, month: string, day: string): number {
  const monthIndex = /\d/.test(month)
    ? Number(month) - 1
    : MONTHS.indexOf(month.slice(0, 3).toLowerCase());
  const date = new Date(Date.UTC(Number(year) + (year.length > 2 ? 0 : 2000), monthIndex, +day));
  const exists = date.getUTCMonth() === monthIndex && date.getUTCDate() === Number(day);
  return exists ? date.getTime() / 1000 : NaN;
}

/**
 * Reads the dates of one column, with or without a time of day, as seconds since 1970.
 * 01/02/2024 has two readings. Only elapsed time matters here, and that is the same in both until
 * the date changes; then the reading that moves on least is the true one.
 */
export function dateReader(): (text: string) => number | undefined {
  let previous: number[] = [];
  let previousText = '';
  let day = NaN;
  return (text) => {
    const [, a, , b, c, clock] = DATE.exec(text.replace(FILE_NAME_CLOCK, '$1 $2:$3:$4')) ?? [];
    const seconds = clock ? readClock(clock) : 0;
    if (!a || seconds === undefined) return undefined;
    const dateText = `${a} ${b} ${c}`;
    if (dateText === previousText) return day + seconds;

    const readings = /^\d{4}$/.test(a)
      ? [midnight(a, b, c)]
      : [midnight(c, b, a), midnight(c, a, b)];
    const possible = readings.filter(Number.isFinite);
    if (possible.length === 0) return undefined;
    const steps = readings.map((reading, i) => reading - previous[i]).filter(Number.isFinite);
    steps.sort((x, y) => Math.abs(x) - Math.abs(y));
    day = steps.length > 0 ? day + steps[0] : possible[0];
    [previous, previousText] = [readings, dateText];
    return day + seconds;
  };
}
