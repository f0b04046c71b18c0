/** Runs the small kernels in `resources/kernels`. */

/** What is used of it; its own types come only with the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

export interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

const PAGE_BYTES = 65_536;

/** It throws on a processor without the kernel's instructions, or under a limit on address space. */
export function instantiate<Exports>(assembled: number[], host = {}): Exports {
  const module = new WebAssembly.Module(Uint8Array.from(assembled));
  return new WebAssembly.Instance(module, { host }).exports as Exports;
}

/** Growing empties every earlier view of the memory. */
export function withRoomFor(memory: Memory, bytes: number): ArrayBuffer {
  const lacking = bytes - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return memory.buffer;
}
