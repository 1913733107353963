import { Fault } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** Where the text has each byte. The first three groups have their lowest byte first. */
const GUID_POSITIONS = [6, 4, 2, 0, 11, 9, 16, 14, 19, 21, 24, 26, 28, 30, 32, 34];
const guidCodes = Array.from({ length: 36 }, () => "-".charCodeAt(0));

const guid = {
  read(r: Reader): string {
    let at = r.take(16);
    for (const position of GUID_POSITIONS) {
      const byte = r.bytes[at++]!;
      guidCodes[position] = "0123456789abcdef".charCodeAt(byte >> 4);
      guidCodes[position + 1] = "0123456789abcdef".charCodeAt(byte & 15);
    }
    return String.fromCharCode.apply(null, guidCodes);
  },

  write(w: Writer, value: string): void {
    if (typeof value !== "string" || !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value)) {
      throw Fault.expected('a GUID, such as "00112233-4455-6677-8899-aabbccddeeff"', value);
    }
    let at = w.pad(16);
    for (const position of GUID_POSITIONS) {
      w.bytes[at++] = (guid.digit(value.charCodeAt(position)) << 4) | guid.digit(value.charCodeAt(position + 1));
    }
  },

  /** The value of a hex digit in either case. */
  digit(code: number): number {
    return (code & 15) + (code > 64 ? 9 : 0);
  },
};

export { guid };
