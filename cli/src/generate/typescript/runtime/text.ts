import { Fault } from "./errors.js";

// Browsers and Node both have these. Declaring them here saves needing the typings of either.
declare const TextEncoder: new () => { encodeInto(text: string, bytes: Uint8Array): { written: number } };
declare const TextDecoder: new (
  label: string,
  options: { fatal: boolean; ignoreBOM: boolean },
) => { decode(bytes: Uint8Array): string };

/** Up to this length, a loop is quicker than a call to the platform. */
const SHORT_TEXT = 48;
const LONE_SURROGATE = /\p{Surrogate}/u;

const utf8Encoder = new TextEncoder();
const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lossyUtf8 = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true });
/** An array of each short length, to pass to `String.fromCharCode`. */
const codesByLength = Array.from({ length: SHORT_TEXT + 1 }, (_, length) => Array.from({ length }, () => 0));

const unicode = {
  fromUtf8(bytes: Uint8Array, start: number, length: number, isLossy: boolean): string {
    if (length <= SHORT_TEXT) {
      const codes = codesByLength[length]!;
      let bits = 0;
      for (let index = 0; index < length; index++) bits |= codes[index] = bytes[start + index]!;
      if (bits < 0x80) return String.fromCharCode.apply(null, codes);
    }
    try {
      const view = new Uint8Array(bytes.buffer, bytes.byteOffset + start, length);
      return (isLossy ? lossyUtf8 : strictUtf8).decode(view);
    } catch {
      throw new Fault("the text has invalid UTF-8", start);
    }
  },

  fromUtf16(bytes: Uint8Array, start: number, units: number, isLossy: boolean): string {
    let text = "";
    for (let done = 0; done < units;) {
      const codes: number[] = [];
      for (; done < units && codes.length < 4096; done++) {
        codes.push(bytes[start + 2 * done]! | (bytes[start + 2 * done + 1]! << 8));
      }
      text += String.fromCharCode.apply(null, codes);
    }
    if (!LONE_SURROGATE.test(text)) return text;
    if (isLossy) return text.replace(new RegExp(LONE_SURROGATE, "gu"), "\ufffd");
    throw new Fault("the text has half of a surrogate pair", start);
  },

  /** Writes to where there is room for three bytes a unit, and gives how many it took. */
  toUtf8(text: string, bytes: Uint8Array, start: number): number {
    if (text.length > SHORT_TEXT) {
      const { written } = utf8Encoder.encodeInto(text, bytes.subarray(start));
      if (written !== text.length) unicode.check(text);
      return written;
    }
    let at = start;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit < 0x80) {
        bytes[at++] = unit;
        continue;
      }
      const point = text.codePointAt(index)!;
      if (point >> 11 === 0xd800 >> 11) unicode.check(text);
      if (point > 0xffff) index++;
      const following = point < 0x800 ? 1 : point <= 0xffff ? 2 : 3;
      bytes[at++] = (0xff80 >> following) | (point >> (6 * following));
      for (let left = following - 1; left >= 0; left--) bytes[at++] = 0x80 | ((point >> (6 * left)) & 0x3f);
    }
    return at - start;
  },

  toUtf16(text: string): Uint8Array {
    unicode.check(text);
    const units = new Uint16Array(text.length);
    for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
    return new Uint8Array(units.buffer);
  },

  check(text: string): void {
    if (typeof text !== "string") throw Fault.expected("a string", text);
    if (LONE_SURROGATE.test(text)) throw new Fault("the text has half of a surrogate pair", null);
  },
};

export { unicode };
