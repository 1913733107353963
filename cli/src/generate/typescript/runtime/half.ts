import { Fault } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** A float of 16 bits: a sign, 5 bits of exponent and 10 of fraction. */
const half = {
  read(r: Reader): number {
    const bits = r.u16();
    const exponent = (bits >> 10) & 31;
    const fraction = bits & 1023;
    const sign = bits >> 15 ? -1 : 1;
    if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
    return (sign * (exponent === 0 ? fraction : (1024 + fraction) * (1 << (exponent - 1)))) / (1 << 24);
  },

  write(w: Writer, value: number): void {
    if (typeof value !== "number" || (Number.isFinite(value) && Math.abs(value) >= 65520)) {
      throw Fault.expected("a number that fits a 16-bit float", value);
    }
    const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
    if (!Number.isFinite(value)) return w.u16(Number.isNaN(value) ? 0x7e00 : sign | 0x7c00);
    // This counts in the smallest step that a half has, and the step doubles with each exponent.
    let steps = Math.abs(value) * (1 << 24);
    let exponent = 0;
    for (; steps >= 2048; steps /= 2) exponent++;
    const nearest = steps % 2 === 0.5 ? Math.floor(steps) : Math.round(steps);
    w.u16(sign | ((exponent << 10) + nearest));
  },
};

export { half };
