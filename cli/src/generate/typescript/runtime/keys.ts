import { Fault } from "./errors.js";

/** Finds a key that is there twice, where a `Map` cannot, since it tells objects apart by their identity. */
const keys = {
  checkUnique(entries: [unknown, unknown][], offset: number | null): void {
    const seen = new Set(entries.map(([key]) => JSON.stringify(key, keys.spell)));
    if (seen.size < entries.length) throw new Fault("the map has a key twice", offset);
  },

  /** Gives JSON a spelling for what it would refuse or confuse. */
  spell(_name: string, value: unknown): unknown {
    if (typeof value === "number" || typeof value === "bigint") return Object.is(value, -0) ? "-0" : String(value);
    return value instanceof Map || value instanceof Set ? [...value] : value;
  },
};

export { keys };
