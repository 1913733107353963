// Random schemas: generated TypeScript must agree with `spanpack decode`.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";

import { Comparer, parse } from "./comparing.js";
import { framed } from "./generated/cases.js";
import { brotli, codec, GENERATED, hex, rows, spanpack } from "./support.js";

const folders = readdirSync(GENERATED).filter((name) => name.startsWith("random"));
assert.notEqual(folders.length, 0);

for (const folder of folders) {
  const { decode, encode } = codec((await import(`./generated/${folder}/types.js`)) as object, "Everything");
  const schema = `${GENERATED}/${folder}/schema.json`;
  const cases = rows(`${GENERATED}/${folder}/cases.tsv`) as [string, string, string][];

  test(`${folder}: a payload has the same value, also when it lacks members`, () => {
    const comparer = new Comparer(schema, false);
    for (const [, bytes, json] of cases.filter(([origin]) => origin !== "Damaged")) {
      comparer.assertSame("random.Everything", decode(hex(bytes), { brotli }), parse(json));
    }
  });

  // Not as bytes, since two Brotli libraries compress differently.
  test(`${folder}: what it writes back decodes to the same JSON`, () => {
    const written = cases.filter(([origin]) => origin === "Written");
    const frames = written.map(([, bytes]) => framed(encode(decode(hex(bytes), { brotli }), { brotli })));
    const lines = spanpack(["decode", schema, "Everything", "--frames"], Buffer.concat(frames)).toString();
    assert.deepEqual(
      lines.trimEnd().split("\n"),
      written.map(([, , json]) => json),
    );
  });

  test(`${folder}: a damaged payload gets the same verdict`, () => {
    // `decode` has a spelling for a bad decimal and for bad UTF-16, which TypeScript refuses.
    for (const [, bytes, json] of cases.filter(([, , json]) => !/"\$bytes"|"\$utf16":\[/.test(json))) {
      if (json.startsWith("!")) assert.throws(() => decode(hex(bytes), { brotli }), { name: "PackError" }, bytes);
      else decode(hex(bytes), { brotli });
    }
  });
}
