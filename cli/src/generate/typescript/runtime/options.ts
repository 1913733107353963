/** The limits of one call. The defaults suit bytes from strangers. */
export interface PackOptions {
  /** How many objects may lie inside one another. The default is 256. */
  maxDepth?: number;
  /**
   * How many bytes a decode may spend on what takes little or no input: the defaults of absent members, packed
   * bits and decompressed data. The default is the larger of 256 MiB and 32 times the input.
   */
  maxMemory?: number;
  /** Only a type with a compressed member needs this, since browsers have no Brotli to call. */
  brotli?: PackBrotli;
}

/** A Brotli library, such as that of `node:zlib`. */
export interface PackBrotli {
  compress(bytes: Uint8Array): Uint8Array;
  /** Reads the stream that `input` starts with, and says how long it was. It throws beyond `maxLength`. */
  decompress(input: Uint8Array, maxLength: number): { bytes: Uint8Array; consumed: number };
}

/** A `Uint8Array` that `WebSocket.send` and `fetch` accept, in a spelling that any TypeScript knows. */
export type PackedBytes = ReturnType<Uint8Array["slice"]>;

const DEFAULT_MAX_DEPTH = 256;

export { DEFAULT_MAX_DEPTH };
