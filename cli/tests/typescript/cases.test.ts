// Every case of `csharp/`, whose bytes and values real C# wrote.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Comparer, parse } from "./comparing.js";
import * as generated from "./generated/cases.js";
import { codec, GENERATED, hex, rows } from "./support.js";

const cases = rows("csharp/cases.tsv").slice(1) as [string, string, string, string][];

/** A type has as many of its namespaces in its name as tell it from the others. */
function codecOf(fullName: string) {
  const parts = fullName.split(".");
  const names = parts.map((_, start) => parts.slice(start).join(""));
  return codec(generated, names.find((name) => `decode${name}` in generated) ?? fullName);
}

test("each case decodes to its value, and is written back", () => {
  const comparer = new Comparer(`${GENERATED}/cases.schema.json`, true);
  assert.equal(cases.length, 167);
  for (const [name, check, json, bytes] of cases) {
    const { decode, encode } = codecOf(name);
    const value = decode(hex(bytes, "AA"));
    comparer.assertSame(name, value, parse(json));
    if (check === "both") assert.deepEqual(encode(value), hex(bytes), name);
  }
});

test("a case that is cut anywhere, or has a byte too many, is an error", () => {
  for (const [name, , , bytes] of cases) {
    const [{ decode }, whole] = [codecOf(name), hex(bytes)];
    for (let length = 0; length < whole.length; length++) {
      assert.throws(
        () => decode(whole.subarray(0, length)),
        /ends too soon|needs at least/,
        `${name}, cut to ${length}`,
      );
    }
    assert.throws(() => decode(Uint8Array.of(...whole, 0)), /1 byte after the value/, name);
  }
});
