/** The sum that the Allan variance spends its time in: plainly, and through `allan.wat`. */
import { instantiate, withRoomFor, type Memory } from '#shared/base/numerics/web-assembly';
import assembled from '../../../../../resources/kernels/allan.json';

export interface Kernel {
  /** For the integrated signal. It is at least as long as was asked, and holds anything. */
  theta: Float64Array;
  /** Σ (θ[k+2m] − 2θ[k+m] + θ[k])² over every `stride`-th k from `from` up to `to`. */
  squares(m: number, from: number, to: number, stride: number): number;
}

export function plainKernel(theta: Float64Array): Kernel {
  return {
    theta,
    squares(m, from, to, stride) {
      let total = 0;
      for (let k = from; k < to; k += stride)
        total += (theta[k + 2 * m] - 2 * theta[k + m] + theta[k]) ** 2;
      return total;
    },
  };
}

interface Exports {
  memory: Memory;
  squares(start: number, end: number, lag: number): number;
}

const [BYTES, GROUP] = [8, 8];
let exports: Exports | undefined;

export function simdKernel(length: number): Kernel {
  exports ??= instantiate<Exports>(assembled);
  const { memory, squares } = exports;
  const plain = plainKernel(new Float64Array(withRoomFor(memory, BYTES * length)));
  return {
    theta: plain.theta,
    squares(m, from, to, stride) {
      const split = stride === 1 ? to - ((to - from) % GROUP) : from;
      const grouped = split > from ? squares(BYTES * from, BYTES * split, BYTES * m) : 0;
      return grouped + plain.squares(m, split, to, stride);
    },
  };
}

export function bestKernel(length: number): Kernel {
  try {
    return simdKernel(length);
  } catch {
    return plainKernel(new Float64Array(length));
  }
}
