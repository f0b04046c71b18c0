const LOOKED_AT = 65_536;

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

/** The text of a whole small file; null if it is not text. */
export function decodeText(bytes: Uint8Array): string | null {
  const encoding = detectEncoding(bytes);
  return encoding && new TextDecoder(encoding).decode(bytes);
}
