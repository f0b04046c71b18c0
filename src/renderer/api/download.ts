/** Long enough for a save dialog to be answered. */
const KEEP_MS = 600_000;

export function download(address: string, fileName: string): void {
  Object.assign(document.createElement('a'), { href: address, download: fileName }).click();
}

/** Saves a file that the page made. `name` may be a user's text. */
export function saveBlob(parts: BlobPart[], name: string, extension: string): void {
  const stem = name.replace(/[^\p{L}\d_]+/gu, '-').replace(/^-|-$/g, '') || 'untitled';
  const address = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  download(address, `${stem.toLowerCase()}.${extension}`);
  setTimeout(() => URL.revokeObjectURL(address), KEEP_MS);
}
