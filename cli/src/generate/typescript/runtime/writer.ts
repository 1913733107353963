import { counted, Fault, PackError } from "./errors.js";
import { DEFAULT_MAX_DEPTH, type PackedBytes, type PackOptions } from "./options.js";
import { unicode } from "./text.js";

/**
 * Payloads are written one after another into a buffer of this size, as Node's own `Buffer`s are, since making an
 * `ArrayBuffer` takes longer than encoding a message. No byte is used twice, so padding is already zeros.
 */
const SHARED_BUFFER_SIZE = 16 << 10;
const LARGEST_F32 = 3.4028234663852886e38;

/** The writer that the next call takes. It is null during a call, so that a getter may encode too. */
let idleWriter: Writer | null = null;

class Writer {
  bytes = new Uint8Array(SHARED_BUFFER_SIZE);
  view = new DataView(this.bytes.buffer);
  /** Where the payload begins. It changes if the payload moves to a larger buffer. */
  start = 0;
  at = 0;
  options: PackOptions | undefined = undefined;
  levelsLeft = 0;
  /** The id of each circular object so far, by the function that wrote it. */
  shared: Map<unknown, Map<unknown, number>> | null = null;
  nextId = 0;

  /** Gives the payload of a value of the type `name`. */
  static run<T>(
    value: T,
    options: PackOptions | undefined,
    name: string,
    write: (w: Writer, value: T) => void,
  ): PackedBytes {
    // A buffer that was transferred to a worker has no bytes.
    const w = idleWriter !== null && idleWriter.bytes.length > 0 ? idleWriter : new Writer();
    idleWriter = null;
    w.start = w.at;
    w.options = options;
    w.levelsLeft = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
    w.nextId = 0;
    try {
      write(w, value);
    } catch (error) {
      const fault = Fault.from(error);
      throw new PackError(fault.reason, name + fault.path, null);
    }
    w.shared = null;
    if (w.bytes.length === SHARED_BUFFER_SIZE) idleWriter = w;
    return w.bytes.subarray(w.start, w.at);
  }

  /** How many bytes of the payload have been written. */
  written(): number {
    return this.at - this.start;
  }

  /** Adds so many zeros, and gives the position of the first. It may replace `bytes` and `view`. */
  pad(size: number): number {
    if (size > this.bytes.length - this.at) this.grow(size);
    const at = this.at;
    this.at = at + size;
    return at;
  }

  grow(size: number): void {
    const written = this.written();
    const bytes = new Uint8Array(Math.max(SHARED_BUFFER_SIZE, 2 * written + size));
    bytes.set(this.bytes.subarray(this.start, this.at));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.start = 0;
    this.at = written;
  }

  enter(): void {
    if (--this.levelsLeft < 0) throw new Fault("the values nest deeper than maxDepth allows", null);
  }

  leave(): void {
    this.levelsLeft++;
  }

  bool(value: boolean): void {
    if (typeof value !== "boolean") throw Fault.expected("true or false", value);
    this.u8(value ? 1 : 0);
  }

  u8(value: number): void {
    if (typeof value !== "number" || (value & 0xff) !== value) throw Fault.expected("an integer from 0 to 255", value);
    const at = this.pad(1);
    this.bytes[at] = value;
  }

  i8(value: number): void {
    if (typeof value !== "number" || (value << 24) >> 24 !== value)
      throw Fault.expected("an integer from -128 to 127", value);
    const at = this.pad(1);
    this.bytes[at] = value;
  }

  u16(value: number): void {
    if (typeof value !== "number" || (value & 0xffff) !== value)
      throw Fault.expected("an integer from 0 to 65535", value);
    const at = this.pad(2);
    this.view.setUint16(at, value, true);
  }

  i16(value: number): void {
    if (typeof value !== "number" || (value << 16) >> 16 !== value)
      throw Fault.expected("an integer from -32768 to 32767", value);
    const at = this.pad(2);
    this.view.setInt16(at, value, true);
  }

  u32(value: number): void {
    if (typeof value !== "number" || value >>> 0 !== value)
      throw Fault.expected("an integer from 0 to 2^32 - 1", value);
    const at = this.pad(4);
    this.view.setUint32(at, value, true);
  }

  i32(value: number): void {
    if (typeof value !== "number" || (value | 0) !== value)
      throw Fault.expected("an integer from -2^31 to 2^31 - 1", value);
    const at = this.pad(4);
    this.view.setInt32(at, value, true);
  }

  u64(value: bigint): void {
    if (typeof value !== "bigint" || BigInt.asUintN(64, value) !== value)
      throw Fault.expected("a bigint from 0 to 2^64 - 1", value);
    const at = this.pad(8);
    this.view.setBigUint64(at, value, true);
  }

  i64(value: bigint): void {
    if (typeof value !== "bigint" || BigInt.asIntN(64, value) !== value)
      throw Fault.expected("a bigint from -2^63 to 2^63 - 1", value);
    const at = this.pad(8);
    this.view.setBigInt64(at, value, true);
  }

  f32(value: number): void {
    if (typeof value !== "number" || Math.abs(value) > LARGEST_F32) this.checkLargeF32(value);
    const at = this.pad(4);
    this.view.setFloat32(at, value, true);
  }

  /** A float is rounded to the nearest, but never to an infinity. */
  checkLargeF32(value: number): void {
    if (typeof value !== "number" || Number.isFinite(value) !== Number.isFinite(Math.fround(value))) {
      throw Fault.expected("a number that fits a 32-bit float", value);
    }
  }

  f64(value: number): void {
    if (typeof value !== "number") throw Fault.expected("a number", value);
    const at = this.pad(8);
    this.view.setFloat64(at, value, true);
  }

  char(value: string): void {
    if (typeof value !== "string" || value.length !== 1) throw Fault.expected("a string of one UTF-16 unit", value);
    this.u16(value.charCodeAt(0));
  }

  rune(value: string): void {
    unicode.check(value);
    if ([...value].length !== 1) throw Fault.expected("a string of one character", value);
    this.u32(value.codePointAt(0)!);
  }

  string(value: string): void {
    if (typeof value !== "string") throw Fault.expected("a string", value);
    if (value.length === 0) return this.i32(0);
    const at = this.pad(8 + 3 * value.length);
    const size = unicode.toUtf8(value, this.bytes, at + 8);
    this.view.setInt32(at, ~size, true);
    this.view.setInt32(at + 4, value.length, true);
    this.at = at + 8 + size;
  }

  utf16(value: string): void {
    const bytes = unicode.toUtf16(value);
    this.i32(value.length);
    this.copy(bytes);
  }

  /** Appends the bytes of a typed array. */
  copy(numbers: ArrayBufferView): void {
    const at = this.pad(numbers.byteLength);
    this.bytes.set(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength), at);
  }

  /** Enters a plain object, which has so many members. */
  object(value: unknown, members: number): void {
    this.expectObject(value);
    this.enter();
    this.u8(members);
  }

  tag(tag: number): void {
    this.u8(Math.min(tag, 250));
    if (tag >= 250) this.u16(tag);
  }

  nullObject(): void {
    this.u8(0xff);
  }

  nullCount(): void {
    this.i32(-1);
  }

  nullMemory(size: number): void {
    this.pad(size);
  }

  expected(what: string, found: unknown): Fault {
    return Fault.expected(what, found);
  }

  // The compiler has checked all of these, but a caller may be JavaScript, or have parsed its value from JSON.

  expectObject(value: unknown): void {
    if (typeof value !== "object" || value === null) throw Fault.expected("an object", value);
  }

  expectArray(value: unknown): void {
    if (!Array.isArray(value)) throw Fault.expected("an array", value);
  }

  /** `kind` is the name of a class. Unlike `instanceof`, that also knows one from another frame or context. */
  expectKind(value: { [Symbol.toStringTag]: string }, kind: string): void {
    if (value?.[Symbol.toStringTag] !== kind) throw Fault.expected(`an instance of ${kind}`, value);
  }

  expectLength(value: { length: number }, length: number): void {
    if (value.length !== length) throw Fault.expected(`${counted(length, "element")}`, value.length);
  }
}

export { Writer };
