/** What every `encode` and `decode` function throws, and a `FrameReader` too. */
export class PackError extends Error {
  /** The member that has the fault, such as `Save.bag[2].count`. */
  readonly path: string;
  /** The byte at which the input goes wrong. It is null for a value that cannot be encoded. */
  readonly offset: number | null;

  constructor(reason: string, path: string, offset: number | null) {
    const shown = path.length > 200 ? `${path.slice(0, 100)}...${path.slice(-100)}` : path;
    super(reason + (offset === null ? "" : `, at byte ${offset}`) + (shown && `, in ${shown}`));
    this.name = "PackError";
    this.path = path;
    this.offset = offset;
  }
}

/** An error on its way out of nested values, each of which adds a step to its path. */
class Fault {
  readonly reason: string;
  offset: number | null;
  path = "";

  constructor(reason: string, offset: number | null) {
    this.reason = reason;
    this.offset = offset;
  }

  static from(error: unknown): Fault {
    if (error instanceof Fault) return error;
    return new Fault(error instanceof Error ? error.message : String(error), null);
  }

  /** For a value that does not fit its type. */
  static expected(what: string, found: unknown): Fault {
    let shown = String(typeof found === "object" && found !== null ? "an object" : found);
    if (Array.isArray(found)) shown = "a plain array";
    if (typeof found === "string") shown = JSON.stringify(found.slice(0, 40));
    if (typeof found === "bigint") shown += "n";
    return new Fault(`expected ${what}, found ${shown}`, null);
  }
}

/** Notes that an error came from this member or this element. */
function within(error: unknown, step: string | number): Fault {
  const fault = Fault.from(error);
  fault.path = (typeof step === "number" ? `[${step}]` : `.${step}`) + fault.path;
  return fault;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export { counted, Fault, within };
