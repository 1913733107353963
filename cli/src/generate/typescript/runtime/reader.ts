import { counted, Fault, PackError } from "./errors.js";
import { DEFAULT_MAX_DEPTH, type PackOptions } from "./options.js";
import { unicode } from "./text.js";

/** Turns bits into floats and bigints. A `DataView` of each input would cost more than a small message does. */
const converter = new DataView(new ArrayBuffer(8));

class Reader {
  bytes: Uint8Array;
  at = 0;
  readonly options: PackOptions | undefined;
  levelsLeft: number;
  memoryLeft: number;
  /** The circular objects so far, by id. `type` is the function that read each. */
  shared: Map<number, { type: unknown; value: unknown }> | null = null;

  constructor(bytes: Uint8Array, options: PackOptions | undefined) {
    this.bytes = bytes;
    this.options = options;
    this.levelsLeft = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
    this.memoryLeft = options?.maxMemory ?? Math.max(256 << 20, 32 * bytes.length);
  }

  /** Reads a payload, which must hold one value of the type `name` and no more. */
  static run<T>(bytes: Uint8Array, options: PackOptions | undefined, name: string, read: (r: Reader) => T): T {
    if (!(bytes instanceof Uint8Array) && bytes?.[Symbol.toStringTag] !== "Uint8Array") {
      throw new PackError("the input is no Uint8Array; wrap an ArrayBuffer in one", name, null);
    }
    const r = new Reader(bytes, options);
    try {
      const value = read(r);
      r.finish();
      return value;
    } catch (error) {
      const fault = Fault.from(error);
      throw new PackError(fault.reason, name + fault.path, fault.offset ?? r.at);
    }
  }

  finish(): void {
    if (this.at < this.bytes.length)
      throw this.fault(`the payload has ${counted(this.bytes.length - this.at, "byte")} after the value`, 0);
  }

  /** An error in the last `size` bytes that were read. */
  fault(reason: string, size: number): Fault {
    return new Fault(reason, this.at - size);
  }

  /** Passes so many bytes, and gives the position of the first. */
  take(size: number): number {
    const at = this.at;
    if (size > this.bytes.length - at) throw this.cutShort(size);
    this.at = at + size;
    return at;
  }

  cutShort(size: number): Fault {
    return this.fault(
      `the input ends too soon: it needs ${counted(size, "byte")}, with ${this.bytes.length - this.at} left`,
      0,
    );
  }

  charge(bytes: number): void {
    if ((this.memoryLeft -= bytes) < 0) throw this.fault("the value needs more memory than maxMemory allows", 0);
  }

  enter(): void {
    if (--this.levelsLeft < 0) throw this.fault("the values nest deeper than maxDepth allows", 0);
  }

  leave(): void {
    this.levelsLeft++;
  }

  bool(): boolean {
    return this.u8() !== 0;
  }

  u8(): number {
    return this.bytes[this.take(1)]!;
  }

  i8(): number {
    return (this.u8() << 24) >> 24;
  }

  u16(): number {
    const at = this.take(2);
    return this.bytes[at]! | (this.bytes[at + 1]! << 8);
  }

  i16(): number {
    return (this.u16() << 16) >> 16;
  }

  u32(): number {
    return this.i32() >>> 0;
  }

  i32(): number {
    const at = this.take(4);
    const bytes = this.bytes;
    return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
  }

  u64(): bigint {
    return this.eightBytes().getBigUint64(0, true);
  }

  i64(): bigint {
    return this.eightBytes().getBigInt64(0, true);
  }

  f32(): number {
    converter.setInt32(0, this.i32(), true);
    return converter.getFloat32(0, true);
  }

  f64(): number {
    return this.eightBytes().getFloat64(0, true);
  }

  eightBytes(): DataView {
    if (this.bytes.length - this.at < 8) throw this.cutShort(8);
    converter.setInt32(0, this.i32(), true);
    converter.setInt32(4, this.i32(), true);
    return converter;
  }

  char(): string {
    return String.fromCharCode(this.u16());
  }

  rune(): string {
    const point = this.u32();
    if (point > 0x10ffff || point >> 11 === 0xd800 >> 11) throw this.fault(`${point} is no Unicode character`, 4);
    return String.fromCodePoint(point);
  }

  string(isLossy = false): string {
    const header = this.i32();
    if (header === 0) return "";
    if (header === -1) throw this.unexpectedNull(4);
    if (header > 0) return unicode.fromUtf16(this.bytes, this.take(2 * header), header, isLossy);
    const units = this.i32();
    return unicode.fromUtf8(this.bytes, this.take(~header), ~header, units, isLossy);
  }

  /** Fills a typed array from the next bytes. */
  fill(numbers: ArrayBufferView): void {
    const at = this.take(numbers.byteLength);
    new Uint8Array(numbers.buffer).set(this.bytes.subarray(at, this.at));
  }

  /** Reads a length, which is neither null nor negative. */
  length(): number {
    const length = this.i32();
    if (length < 0) throw length === -1 ? this.unexpectedNull(4) : this.fault(`the count ${length} is negative`, 4);
    return length;
  }

  /** Reads the count of elements that take at least `size` bytes each, and so must fit the input. */
  count(size: number): number {
    return this.fitting(this.length(), size);
  }

  fitting(count: number, size: number): number {
    const left = this.bytes.length - this.at;
    if (count * size > left)
      throw this.fault(`the count ${count} needs at least ${counted(count * size, "byte")}, with ${left} left`, 0);
    return count;
  }

  /** Reads a count of members, of which the type has so many. */
  header(members: number): number {
    const count = this.u8();
    if (count <= members) return count;
    throw count === 0xff
      ? this.unexpectedNull(1)
      : this.fault(`the object has ${counted(count, "member")}, and its type ${members}`, 1);
  }

  /** Reads the header of one of .NET's own classes, which never lacks a member. */
  exactHeader(members: number): void {
    const count = this.header(members);
    if (count < members) throw this.fault(`the object has ${counted(count, "member")}, and its type ${members}`, 1);
  }

  /** Enters a plain object, and gives how many members it has. Those that it lacks take up to `defaults` bytes. */
  object(members: number, defaults: number): number {
    this.enter();
    const count = this.header(members);
    if (count < members) this.charge(defaults);
    return count;
  }

  /** The same for a C# struct, where null stands for one with no members. */
  struct(members: number, defaults: number): number {
    if (!this.nullObject()) return this.object(members, defaults);
    this.enter();
    this.charge(defaults);
    return 0;
  }

  /** For a member that the payload lacks, and that has no default. */
  lacking(why: string): never {
    throw this.fault(`the payload lacks this member, ${why}`, 0);
  }

  /** The default that has these bytes. */
  fallback<T>(bytes: number[], read: (r: Reader) => T): T {
    const inner = new Reader(Uint8Array.from(bytes), this.options);
    inner.levelsLeft = this.levelsLeft;
    inner.memoryLeft = this.memoryLeft;
    const value = read(inner);
    this.memoryLeft = inner.memoryLeft;
    return value;
  }

  tag(): number {
    const tag = this.u8();
    if (tag > 250) throw this.unexpectedNull(1);
    return tag === 250 ? this.u16() : tag;
  }

  // Each of these takes one spelling of null if it is next, and tells whether it was.

  nullObject(): boolean {
    return this.bytes[this.at] === 0xff && this.take(1) >= 0;
  }

  nullUnion(): boolean {
    return this.bytes[this.at]! > 250 && this.take(1) >= 0;
  }

  nullCount(): boolean {
    if (this.i32() === -1) return true;
    this.at -= 4;
    return false;
  }

  nullStruct(): boolean {
    if (this.nullObject()) return true;
    this.exactHeader(1);
    return false;
  }

  /** A nullable of this size has a flag, and its value at `offset`. */
  nullMemory(size: number, offset: number): boolean {
    const at = this.take(size);
    if (this.bytes[at] === 0) return true;
    this.at = at + offset;
    return false;
  }

  unexpectedNull(size: number): Fault {
    return this.fault("the value is null, which its type does not allow", size);
  }
}

export { Reader };
