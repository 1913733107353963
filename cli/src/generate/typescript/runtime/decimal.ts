import { Fault } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** C#'s `decimal`, as text such as "7.50", since a number would round it. */
const decimal = {
  read(r: Reader): string {
    const flags = r.i32();
    const magnitude = (BigInt(r.u32()) << 64n) | r.u64();
    const scale = (flags >> 16) & 0xff;
    if ((flags & 0x7f00ffff) !== 0 || scale > 28) throw r.fault("these bytes are no decimal", 16);
    const digits = magnitude.toString().padStart(scale + 1, "0");
    return (flags < 0 ? "-" : "") + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
  },

  write(w: Writer, value: string): void {
    const parts = typeof value === "string" ? /^(-?)(\d{1,29})(?:\.(\d{1,28}))?$/.exec(value) : null;
    const [, sign, whole = "0", fraction = ""] = parts ?? [];
    const magnitude = BigInt(whole + fraction);
    if (parts === null || magnitude >> 96n !== 0n)
      throw Fault.expected('a decimal of at most 28 digits, such as "7.50"', value);
    w.i32((sign ? 1 << 31 : 0) | (fraction.length << 16));
    w.u32(Number(magnitude >> 64n));
    w.u64(BigInt.asUintN(64, magnitude));
  },
};

export { decimal };
