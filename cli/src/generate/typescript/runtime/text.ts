import { Fault } from "./errors.js";

// Browsers and Node both have these. Declaring them here saves needing the typings of either.
declare const TextEncoder: new () => { encodeInto(text: string, bytes: Uint8Array): { written: number } };
declare const TextDecoder: new (
  label: string,
  options: { fatal: boolean; ignoreBOM: boolean },
) => { decode(bytes: Uint8Array): string };

/** Up to this length, a loop is quicker than a call to the platform. */
const SHORT_TEXT = 48;
/** The same for text that is not ASCII, which the platform is slower at. */
const SHORT_MIXED_TEXT = 256;
const LONE_SURROGATE = /\p{Surrogate}/u;

const utf8Encoder = new TextEncoder();
const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lossyUtf8 = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true });
/** An array of each short length, to pass to `String.fromCharCode`. */
const codesByLength: number[][] = [];
/** The least character that is spelt with so many bytes after its first. */
const LEAST_POINTS = [0, 0x80, 0x800, 0x10000];

const unicode = {
  /** Fills `codes` with so many bytes, and tells whether they are ASCII. */
  copyAscii(bytes: Uint8Array, start: number, codes: number[]): boolean {
    let bits = 0;
    for (let index = 0; index < codes.length; index++) bits |= codes[index] = bytes[start + index]!;
    return bits < 0x80;
  },

  /** Fills `codes` with UTF-16, and tells whether the bytes are valid UTF-8 of exactly that length. */
  decodeTo(bytes: Uint8Array, start: number, end: number, codes: number[]): boolean {
    const units = codes.length;
    let at = start;
    for (let done = 0; done < units; done++) {
      if (at === end) return false;
      let point = bytes[at++]!;
      if (point >= 0x80) {
        const following = Math.clz32(~point << 24) - 1;
        if (following < 1 || following > 3 || following > end - at) return false;
        point &= 0x3f >> following;
        for (let left = following; left > 0; left--) {
          if ((bytes[at]! & 0xc0) !== 0x80) return false;
          point = (point << 6) | (bytes[at++]! & 0x3f);
        }
        if (point < LEAST_POINTS[following]! || point > 0x10ffff || point >> 11 === 0xd800 >> 11) return false;
        if (point > 0xffff) {
          if (done + 1 === units) return false;
          codes[done++] = 0xd7c0 + (point >> 10);
          point = 0xdc00 | (point & 0x3ff);
        }
      }
      codes[done] = point;
    }
    return at === end;
  },

  /** `units` is the length in UTF-16 that the header claims, which is only a hint. */
  fromUtf8(bytes: Uint8Array, start: number, length: number, units: number, isLossy: boolean): string {
    if (units > 0 && units <= (units === length ? SHORT_TEXT : SHORT_MIXED_TEXT)) {
      const codes = (codesByLength[units] ??= Array.from({ length: units }, () => 0));
      const isWhole =
        units === length
          ? unicode.copyAscii(bytes, start, codes)
          : unicode.decodeTo(bytes, start, start + length, codes);
      if (isWhole) return String.fromCharCode.apply(null, codes);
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
