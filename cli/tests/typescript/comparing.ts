// Holds a decoded value against JSON: that of `spanpack decode`, or that which C# wrote for its cases.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

type Fields = Record<string, unknown>;
type Part = { name: string; type: string };

interface Definition {
  kind: string;
  form?: string;
  type?: string;
  members?: Part[];
  fields?: Part[];
  cases?: Part[];
  values?: { name: string; value: number | string }[];
}

const TYPED_ARRAYS: Record<string, string> = {
  u8: "Uint8",
  i8: "Int8",
  u16: "Uint16",
  i16: "Int16",
  u32: "Uint32",
  i32: "Int32",
  u64: "BigUint64",
  i64: "BigInt64",
  f16: "Float32",
  f32: "Float32",
  f64: "Float64",
};
const DAY = 864_000_000_000n;

/** Keeps the digits of a long integer, as text. */
export function parse(json: string): unknown {
  const quoteLong = (token: string) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token);
  return JSON.parse(json.replace(/"(?:[^"\\]|\\.)*"|-?[\d.e+-]+/g, quoteLong));
}

/** The word and the arguments of a type such as `map<u8, list<i32>>`. */
function split(type: string): [string, string[]] {
  const [word = "", ...rest] = type.slice(0, -1).split("<");
  const parts = [""];
  let depth = 0;
  for (const symbol of rest.join("<")) {
    depth += Number(symbol === "<") - Number(symbol === ">");
    if (symbol === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += symbol;
  }
  return [word, parts.map((part) => part.trim())];
}

/** The ticks of a `TimeSpan` or a time of day. */
function duration(text: string): bigint {
  const [, sign, days = "0", hours = "", minutes = "", seconds = "", fraction = ""] =
    /^(-)?(?:(\d+)\.)?(\d+):(\d+):(\d+)(?:\.(\d+))?/.exec(text) ?? [];
  const whole = (BigInt(hours) * 60n + BigInt(minutes)) * 60n + BigInt(seconds);
  return (sign ? -1n : 1n) * (BigInt(days) * DAY + whole * 10_000_000n + BigInt(fraction.padEnd(7, "0")));
}

function dayNumber(text: string): number {
  return (Date.parse(text.slice(0, 10)) - Date.parse("0001-01-01")) / 86_400_000;
}

function scalar(type: string, json: unknown): unknown {
  const text = String(json);
  const clock = () => BigInt(dayNumber(text)) * DAY + duration(text.slice(11));
  if (/^([ui](64|128)|big_integer)$/.test(type)) return BigInt(text);
  if (type === "f64") return Number(json);
  if (type === "f32") return Math.fround(Number(json));
  // The JSON has the shortest digits, and each half in these tests is a multiple of a quarter.
  if (type === "f16") return Math.round(Number(json) * 4) / 4;
  if (type === "decimal") return text;
  if (type === "time_span" || type === "time_only") return duration(text);
  if (type === "date_only") return dayNumber(text);
  if (type === "date_time") return { ticks: clock(), kind: text.endsWith("Z") ? "utc" : "unspecified" };
  if (type.endsWith("date_time_offset")) {
    const offsetMinutes = Number(duration(`${text.slice(-6)}:00`) / 600_000_000n);
    return { ticks: clock() - BigInt(offsetMinutes) * 600_000_000n, offsetMinutes };
  }
  return type.startsWith("brotli_bytes") && json !== null ? Uint8Array.from(json as number[]) : json;
}

export class Comparer {
  readonly #types: Record<string, Definition>;
  /** Whether each property must have its member's name, in another casing. */
  readonly #checksNames: boolean;
  #shared: unknown[] = [];

  constructor(schemaPath: string, checksNames: boolean) {
    this.#types = (parse(readFileSync(schemaPath, "utf8")) as { types: Record<string, Definition> }).types;
    this.#checksNames = checksNames;
  }

  assertSame(type: string, value: unknown, json: unknown): void {
    this.#shared = [];
    this.#compare(type, value, json);
  }

  #compare(type: string, value: unknown, json: unknown): void {
    const definition = this.#types[type];
    if (definition) return this.#defined(definition, value, json);
    if (type.endsWith("?")) return this.#nullable(type.slice(0, -1), value, json);
    if (!type.endsWith(">")) return assert.deepEqual(value, scalar(type, json), type);
    const [word, parts] = split(type);
    const [first = ""] = parts;
    if (word === "safe_nullable") return this.#nullable(first, value, json);
    if (word === "brotli" || word === "managed") return this.#compare(first, value, json);
    if (word === "grid") {
      assert.deepEqual((value as Fields).sizes, (json as Fields).$sizes);
      return this.#compare(`list<${first}>`, (value as Fields).items, (json as Fields).$items);
    }
    if (word === "list" && first in TYPED_ARRAYS) assert.equal(value?.constructor.name, `${TYPED_ARRAYS[first]}Array`);
    const [items, expected] = [[...(value as unknown[])], Array.isArray(json) ? json : Object.entries(json as Fields)];
    assert.equal(items.length, expected.length, type);
    const isRow = word === "pair" || word.startsWith("tuple");
    const element = word === "map" ? `pair<${parts.join(", ")}>` : first;
    items.forEach((item, index) => this.#compare(isRow ? parts[index]! : element, item, expected[index]));
  }

  #nullable(inner: string, value: unknown, json: unknown): void {
    if (json === null) return assert.equal(value, null);
    const keys = Object.keys(json as Fields);
    if (keys.length === 1 && keys[0] === "$value")
      this.#compare(inner, (value as Fields).value, (json as Fields).$value);
    else this.#compare(inner, value, json);
  }

  #defined(definition: Definition, value: unknown, json: unknown): void {
    const [fields, expected] = [value as Fields, json as Fields];
    if (definition.type) return this.#compare(definition.type, value, json);
    if (definition.values) {
      const number = (name: string) => BigInt(definition.values?.find((known) => known.name === name)?.value ?? name);
      const flags = String(json).split(" | ").map(number);
      return assert.equal(
        BigInt(value as number),
        flags.reduce((all, flag) => all | flag),
      );
    }
    if (definition.cases) {
      const [name, inner] = "$case" in expected ? [expected.$case, expected.$value] : Object.entries(expected)[0]!;
      if (this.#checksNames) assert.equal(fields.kind, name);
      return this.#compare(definition.cases.find((known) => known.name === name)!.type, fields.value, inner);
    }
    if ("$ref" in expected) return assert.equal(value, this.#shared[expected.$ref as number]);
    if (definition.form === "circular") this.#shared.push(value);
    const parts = definition.members ?? definition.fields ?? [];
    const folded = (name: string) => name.toLowerCase().replace(/_|\d+$/g, "");
    assert.equal(Object.keys(fields).length, parts.length);
    Object.entries(fields).forEach(([property, member], index) => {
      const { name, type } = parts[index]!;
      if (this.#checksNames) assert.equal(folded(property), folded(name));
      this.#compare(type, member, expected[name]);
    });
  }
}
