import { counted, Fault } from "./errors.js";
import type { PackBrotli } from "./options.js";
import type { Reader } from "./reader.js";
import { unicode } from "./text.js";
import type { Writer } from "./writer.js";

/** The three kinds of compressed member: any value, a list of bytes, and text. */
const brotli = {
  library({ options }: Reader | Writer): PackBrotli {
    if (options?.brotli === undefined)
      throw new Fault("this member is compressed; pass a Brotli library in the option `brotli`", null);
    return options.brotli;
  },

  /** Reads the next stream. If `length` is not null, the stream must hold exactly so many bytes. */
  decompress(r: Reader, length: number | null): Uint8Array {
    const most = Math.min(length ?? Infinity, r.memoryLeft, 128 << 20);
    const { bytes, consumed } = brotli.library(r).decompress(r.bytes.subarray(r.at), Math.max(most, 1));
    if (length !== null && bytes.length !== length)
      throw r.fault(`the Brotli stream holds ${counted(bytes.length, "byte")}, not ${length}`, 0);
    r.charge(bytes.length);
    r.take(consumed);
    return bytes;
  },

  read<T>(r: Reader, readValue: (r: Reader) => T): T {
    const { bytes, at: start } = r;
    const inner = brotli.decompress(r, null);
    const end = r.at;
    r.bytes = inner;
    r.at = 0;
    try {
      const value = readValue(r);
      r.finish();
      return value;
    } catch (error) {
      // An offset in the decompressed bytes would be taken for one in the input.
      const fault = Fault.from(error);
      fault.offset = start;
      throw fault;
    } finally {
      r.bytes = bytes;
      r.at = end;
    }
  },

  write<T>(w: Writer, value: T, writeValue: (w: Writer, value: T) => void): void {
    const before = w.written();
    writeValue(w, value);
    const start = w.start + before;
    const stream = brotli.library(w).compress(w.bytes.slice(start, w.at));
    w.bytes.fill(0, start, w.at);
    w.at = start;
    w.copy(stream);
  },

  readBytesOrNull(r: Reader): Uint8Array | null {
    const length = r.i32();
    if (r.nullCount()) return null;
    const streamLength = r.count(1);
    if (streamLength === 0) return new Uint8Array(0);
    const start = r.at;
    const bytes = brotli.decompress(r, length);
    if (r.at - start !== streamLength)
      throw r.fault(`the Brotli stream takes ${counted(r.at - start, "byte")}, not ${streamLength}`, r.at - start);
    return new Uint8Array(bytes);
  },

  readBytes(r: Reader): Uint8Array {
    const bytes = brotli.readBytesOrNull(r);
    if (bytes === null) throw r.unexpectedNull(8);
    return bytes;
  },

  writeBytesOrNull(w: Writer, value: Uint8Array | null): void {
    if (value === null) w.i64(-1n);
    else brotli.writeBytes(w, value);
  },

  writeBytes(w: Writer, value: Uint8Array): void {
    w.expectKind(value, "Uint8Array");
    const stream = value.length === 0 ? value : brotli.library(w).compress(value);
    w.i32(value.length);
    w.i32(stream.length);
    w.copy(stream);
  },

  readText(r: Reader): string {
    const units = r.length();
    return units === 0 ? "" : unicode.fromUtf16(brotli.decompress(r, 2 * units), 0, units, false);
  },

  writeText(w: Writer, value: string): void {
    const bytes = unicode.toUtf16(value);
    w.i32(value.length);
    if (value.length > 0) w.copy(brotli.library(w).compress(bytes));
  },
};

export { brotli };
