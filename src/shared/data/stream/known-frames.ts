import { NAMED_FRAMES } from '../devices/witmotion';
import { parseFrameLayouts } from './frame-layout';

/** So many frames, each straight after the last, are no chance. */
const LEAST_FRAMES = 8;
const LATEST_START = 256;

/** The name of the layout that some bytes from the start of a stream have, if it has one. */
export function recogniseFrames(bytes: Uint8Array): string | undefined {
  // Each has control bytes, which text has not.
  if (!bytes.subarray(0, 2 * LATEST_START).some((byte) => byte < 9)) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return [...NAMED_FRAMES.keys()].find((name) => {
    const layouts = parseFrameLayouts(name);
    const framesFrom = (at: number, wanted: number): boolean =>
      wanted === 0 ||
      layouts.some(
        ({ sync, size, holds }) =>
          at + size <= bytes.length &&
          sync.every((byte, i) => bytes[at + i] === byte) &&
          (holds?.(bytes, view, at) ?? true) &&
          framesFrom(at + size, wanted - 1),
      );
    return bytes.subarray(0, LATEST_START).some((_, at) => framesFrom(at, LEAST_FRAMES));
  });
}
