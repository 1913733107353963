import { counted, Fault, within } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** Booleans, 32 to a word. A `BitArray` also has a header and counts its words. */
const bits = {
  read(r: Reader, isBitArray: boolean): boolean[] {
    if (isBitArray) r.exactHeader(2);
    const count = r.length();
    const words = isBitArray ? r.count(4) : Math.ceil(count / 32);
    if (32 * words < count) throw r.fault(`${counted(count, "bit")} do not fit ${counted(words, "word")}`, 4);
    const start = r.take(4 * words);
    r.charge(8 * count);
    return Array.from({ length: count }, (_, index) => ((r.bytes[start + (index >> 3)]! >> (index & 7)) & 1) === 1);
  },

  write(w: Writer, value: boolean[], isBitArray: boolean): void {
    w.expectArray(value);
    const words = Math.ceil(value.length / 32);
    if (isBitArray) w.u8(2);
    w.i32(value.length);
    if (isBitArray) w.i32(words);
    const start = w.pad(4 * words);
    for (const [index, bit] of value.entries()) {
      if (typeof bit !== "boolean") throw within(Fault.expected("true or false", bit), index);
      w.bytes[start + (index >> 3)]! |= Number(bit) << (index & 7);
    }
  },
};

export { bits };
