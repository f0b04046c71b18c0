/** What is used of the libraries that ship no types. */
declare module 'seek-bzip' {
  const bzip: { decode(input: Uint8Array, output: Uint8Array): Uint8Array };
  export default bzip;
}

declare module 'lz4js' {
  /** Returns the length that it unpacked. */
  export function decompressFrame(input: Uint8Array, output: Uint8Array): number;
}

declare module 'saxen' {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: 'openTag',
      hook: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): this;
    on(event: 'closeTag', hook: (name: string) => void): this;
    on(event: 'text', hook: (text: string, decode: Decode) => void): this;
    write(xml: string): this;
    end(): unknown;
  }
}
