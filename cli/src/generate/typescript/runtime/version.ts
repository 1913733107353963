import { Fault } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

const VERSION_TEXT = /^\d+(\.\d+){1,3}$/;

/** C#'s `Version`, as text such as "1.22.3". The parts that it lacks are written as -1. */
const version = {
  read(r: Reader): string {
    r.exactHeader(4);
    const text = [r.i32(), r.i32(), r.i32(), r.i32()].join(".").replace(/(\.-1){1,2}$/, "");
    if (!VERSION_TEXT.test(text)) throw r.fault(`${text} is no version`, 17);
    return text;
  },

  write(w: Writer, value: string): void {
    if (typeof value !== "string" || !VERSION_TEXT.test(value))
      throw Fault.expected('a version, such as "1.22.3"', value);
    w.u8(4);
    for (const part of `${value}.-1.-1`.split(".", 4)) w.i32(Number(part));
  },
};

export { version };
