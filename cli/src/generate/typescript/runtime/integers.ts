import { Fault } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** Integers of more than 64 bits. */
const integers = {
  readU128(r: Reader): bigint {
    return r.u64() | (r.u64() << 64n);
  },

  readI128(r: Reader): bigint {
    return r.u64() | (r.i64() << 64n);
  },

  writeU128(w: Writer, value: bigint): void {
    if (typeof value !== "bigint" || BigInt.asUintN(128, value) !== value)
      throw Fault.expected("a bigint from 0 to 2^128 - 1", value);
    w.u64(BigInt.asUintN(64, value));
    w.u64(value >> 64n);
  },

  writeI128(w: Writer, value: bigint): void {
    if (typeof value !== "bigint" || BigInt.asIntN(128, value) !== value)
      throw Fault.expected("a bigint from -2^127 to 2^127 - 1", value);
    integers.writeU128(w, BigInt.asUintN(128, value));
  },

  // These two go through hex, since shifting by a byte at a time would take quadratic time.

  readBig(r: Reader): bigint {
    const size = r.nullCount() ? 0 : r.count(1);
    const start = r.take(size);
    r.charge(32 * size);
    let hex = "0x0";
    for (let at = start + size - 1; at >= start; at--) hex += r.bytes[at]!.toString(16).padStart(2, "0");
    return BigInt.asIntN(8 * size, BigInt(hex));
  },

  writeBig(w: Writer, value: bigint): void {
    if (typeof value !== "bigint") throw Fault.expected("a bigint", value);
    const digits = (value < 0n ? ~value : value).toString(16);
    // The highest bit must be free for the sign.
    const hex = (digits.length % 2 === 1 ? "0" : digits >= "8" ? "00" : "") + digits;
    w.i32(hex.length / 2);
    for (let end = hex.length; end > 0; end -= 2) w.u8(parseInt(hex.slice(end - 2, end), 16) ^ (value < 0n ? 0xff : 0));
  },
};

export { integers };
