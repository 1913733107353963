// spanpack and its peers, each with its quickest calls and with the values that are natural to it.

import { FLOAT32_OPTIONS, isNativeAccelerationEnabled, Packr } from "msgpackr";
import protobuf from "protobufjs";

export interface Contestant {
  name: string;
  /** Turns spanpack's value into its own, before anything is timed. */
  prepare(message: Tagged): unknown;
  encode(value: unknown): Uint8Array;
  decode(bytes: Uint8Array): unknown;
}

export type Tagged = { kind: string; value: unknown };

/** Arrays, objects and numbers alone. Every bigint in the data fits a number. */
function plain(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Map) return Object.fromEntries(value);
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, plain);
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
}

/** Parsing gives objects the compact layout that a literal has. */
const natural = (value: unknown): unknown => JSON.parse(JSON.stringify(plain(value)));

const types = protobuf.loadSync("benches/node/messages.proto");

export function peers(protocol: string): Contestant[] {
  if (!isNativeAccelerationEnabled)
    throw new Error("msgpackr has no native addon here, so it would not be at its best");
  const type = types.lookupType(protocol);
  // With shared structures, a message has no names in it.
  const packr = new Packr({ structures: [], maxSharedStructures: 64, useFloat32: FLOAT32_OPTIONS.ALWAYS });
  const withMaps = (message: Tagged) => {
    const [own, stats] = [
      natural(message) as { value: { stats?: unknown } },
      (message.value as { stats?: unknown }).stats,
    ];
    // As an object, each set of keys would be a structure of its own.
    if (stats) own.value.stats = stats;
    return own;
  };
  return [
    {
      name: "protobufjs",
      prepare: ({ kind, value }) => type.fromObject({ [kind.toLowerCase()]: natural(value) }),
      encode: (value) => type.encode(value as protobuf.Message).finish(),
      decode: (bytes) => type.decode(bytes),
    },
    {
      name: "msgpackr",
      prepare: withMaps,
      encode: (value) => packr.pack(value),
      decode: (bytes): unknown => packr.unpack(bytes),
    },
    {
      name: "JSON",
      prepare: natural,
      encode: (value) => Buffer.from(JSON.stringify(value)),
      decode: (bytes): unknown => JSON.parse((bytes as Buffer).toString()),
    },
  ];
}
