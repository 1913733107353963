import type { Reader } from "./reader.js";
import { SlotReader, SlotWriter } from "./slots.js";
import type { Writer } from "./writer.js";

/** Objects that keep their identity: each is written once, and is a reference to its id after that. */
const circular = {
  /** The earlier object that the next bytes refer to, or null if a new one is next. */
  readReference<T>(r: Reader, type: (r: Reader) => T): T | null {
    if (r.bytes[r.at] !== 250) return null;
    const start = r.take(1);
    const id = SlotReader.varint(r, 0xffffffff);
    const earlier = r.shared?.get(id);
    if (earlier?.type === type) return earlier.value as T;
    throw r.fault(
      `the reference to object ${id} names ${earlier ? "one of another type" : "none that was read"}`,
      r.at - start,
    );
  },

  /** Reads the id of a new object. It is made empty, so that its own members can refer to it. */
  begin<T>(r: Reader, type: (r: Reader) => T): T {
    const start = r.at;
    const id = SlotReader.varint(r, 0xffffffff);
    r.shared ??= new Map();
    if (r.shared.has(id)) throw r.fault(`two objects have the id ${id}`, r.at - start);
    const value = {};
    r.shared.set(id, { type, value });
    return value as T;
  },

  /** Gives a new object its id. For one that was written before, it writes a reference and gives null. */
  identify<T>(w: Writer, type: (w: Writer, value: T) => void, value: T): number | null {
    w.shared ??= new Map();
    const ids = w.shared.get(type) ?? new Map<unknown, number>();
    const id = ids.get(value);
    if (id === undefined) {
      w.shared.set(type, ids.set(value, w.nextId));
      return w.nextId++;
    }
    w.u8(250);
    SlotWriter.id(w, id);
    return null;
  },
};

export { circular };
