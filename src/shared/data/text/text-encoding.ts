import { warning, type Problem } from '#shared/base/problems/problem';

const LOOKED_AT = 65_536;

export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'windows-1253',
  'windows-1254',
  'macintosh',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
] as const;

/** The encoding of a text file from its first bytes; null if they are not text. */
export function detectEncoding(start: Uint8Array): string | null {
  const head = start.subarray(0, LOOKED_AT);
  if (head[0] === 0xff && head[1] === 0xfe) return head[2] + head[3] === 0 ? null : 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const share = (test: (byte: number, index: number) => boolean): number =>
    head.filter(test).length / head.length;
  if (share((byte, index) => byte === 0 && index % 2 === 1) > 0.45 && head[0] !== 0)
    return 'utf-16le';
  if (share((byte, index) => byte === 0 && index % 2 === 0) > 0.45 && head[1]) return 'utf-16be';
  if (share((byte) => byte < 9 || (byte > 13 && byte < 27)) > 0.05) return null;
  // A log may be UTF-8 with a few garbled bytes. A legacy file has no valid sequence at all.
  const text = new TextDecoder().decode(head, { stream: true });
  return text.includes('\uFFFD') && !/[\u0080-\uFFFC]/.test(text) ? 'windows-1252' : 'utf-8';
}

/** Nothing marks a legacy code page. Western text has accents and signs among plain letters, not in runs. */
export function encodingDoubt(start: Uint8Array, encoding: string): Problem | null {
  const text = new TextDecoder(encoding).decode(start.subarray(0, LOOKED_AT));
  if (encoding === 'utf-8' && /^[^\n]*\uFFFD[^\n]*\uFFFD/.test(text))
    return warning('encoding', 'The first line is not in UTF-8. The names may look wrong.', [
      { set: 'encoding', choices: [...ENCODINGS] },
    ]);
  if (encoding !== 'windows-1252') return null;
  const [odd] = /\p{L}*[^\0-~]{3}[^\s,;"]{0,20}|[¡ø](?:\/s|C)\b/u.exec(text) ?? [];
  if (!odd) return null;
  return warning(
    'encoding',
    `The file is not in UTF-8, and was read as Windows-1252, which gives "${odd.slice(-30)}".`,
    [{ set: 'encoding', choices: [...ENCODINGS] }],
  );
}

/** The text of a whole small file; null if it is not text. */
export function decodeText(bytes: Uint8Array): string | null {
  const encoding = detectEncoding(bytes);
  return encoding && new TextDecoder(encoding).decode(bytes);
}
