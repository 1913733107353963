// What `encode` refuses, and the bytes of values at the edges.

import assert from "node:assert/strict";
import { test } from "node:test";

import * as edges from "./generated/edges.js";
import { hex, spanpack } from "./support.js";

const SOURCE = "cli/tests/typescript/Edges.cs";
const zeros = edges.decodeNumbers(hex("00"));

test("each number takes its whole range, and nothing beyond", () => {
  const ranges = {
    u8: [0, 255],
    i8: [-128, 127],
    u16: [0, 65535],
    i16: [-32768, 32767],
    u32: [0, 2 ** 32 - 1],
    i32: [-(2 ** 31), 2 ** 31 - 1],
    u64: [0n, 2n ** 64n - 1n],
    i64: [-(2n ** 63n), 2n ** 63n - 1n],
  } as const;
  for (const [name, [least, most]] of Object.entries(ranges)) {
    for (const good of [least, most]) {
      assert.deepEqual(edges.decodeNumbers(edges.encodeNumbers({ ...zeros, [name]: good })), {
        ...zeros,
        [name]: good,
      });
    }
    const beyond = typeof least === "bigint" ? [least - 1n, BigInt(most) + 1n, 1] : [least - 1, Number(most) + 1, 1n];
    for (const bad of [...beyond, 0.5, NaN, "1", null, undefined]) {
      assert.throws(() => edges.encodeNumbers({ ...zeros, [name]: bad }), {
        name: "PackError",
        path: `Numbers.${name}`,
      });
    }
  }
  assert.throws(() => edges.encodeNumbers({ ...zeros, u8: 256 }), {
    message: "expected an integer from 0 to 255, found 256, in Numbers.u8",
  });
  assert.throws(() => edges.encodeNumbers({ ...zeros, f32: 1e39 }), /fits a 32-bit float/);
  assert.throws(() => edges.encodeNumbers({ ...zeros, f16: 65520 }), /fits a 16-bit float/);
  assert.equal(edges.decodeNumbers(edges.encodeNumbers({ ...zeros, f32: -Infinity })).f32, -Infinity);
});

test("a half is rounded as the command rounds it, and every half comes back", () => {
  const numbers = [0.1, -0.3, 1e-8, 6e-8, 6.1e-5, 2049, 2051, 65519, 1 / 3].map(Math.fround);
  const expected = spanpack(["encode", SOURCE, "Halves"], JSON.stringify({ All: numbers }));
  assert.deepEqual(edges.encodeHalves({ all: Float32Array.from(numbers) }), Uint8Array.from(expected));
  const finite = Uint16Array.from({ length: 65536 }, (_, bits) => ((bits & 0x7c00) === 0x7c00 ? 0xfc00 : bits));
  const bytes = Uint8Array.from([...hex("01 00 00 01 00"), ...new Uint8Array(finite.buffer)]);
  assert.deepEqual(edges.encodeHalves(edges.decodeHalves(bytes)), bytes);
});

test("a value of the wrong kind is an error with its path", () => {
  const values = edges.decodeValues(hex(`05 ${"00".repeat(42)} 04 ${"00".repeat(16)}`));
  const bad = { id: "00112233", price: "1e3", at: { ticks: -1n, kind: "utc" }, letter: "😀", build: "1" };
  for (const [name, value] of Object.entries(bad)) {
    assert.throws(() => edges.encodeValues({ ...values, [name]: value }), { path: `Values.${name}` });
  }
  const bag = edges.decodeBag(hex("00"));
  const slots = [
    { count: 1, marks: Int32Array.of() },
    { count: 1, marks: [1] as unknown as Int32Array },
  ];
  assert.throws(() => edges.encodeBag({ ...bag, slots }), /an instance of Int32Array.*in Bag\.slots\[1\]\.marks$/);
  assert.throws(() => edges.encodeBag({ ...bag, counts: {} as Map<string, number> }), /an instance of Map/);
  assert.throws(() => edges.encodeBag(null as unknown as edges.Bag), /expected an object, found null, in Bag/);
});

test("text of any length and script has the bytes that Node gives it", () => {
  for (const piece of ["a", "é", "体", "😀", "\ufeff", "\0"]) {
    for (const count of [1, 15, 16, 24, 47, 48, 49, 30_000]) {
      const value = "x" + piece.repeat(count);
      const [bytes, utf8] = [Buffer.from(edges.encodeText({ value })), Buffer.from(value)];
      assert.deepEqual(
        [bytes.readInt32LE(1), bytes.readInt32LE(5), bytes.subarray(9)],
        [~utf8.length, value.length, utf8],
      );
      assert.equal(edges.decodeText(bytes).value, value);
    }
  }
  for (const value of ["\ud83d", "a\ude00b", "a".repeat(99) + "\ud83d"]) {
    assert.throws(() => edges.encodeText({ value }), /half of a surrogate pair/);
  }
});

test("a slot's length is as wide as the command writes it", () => {
  for (const length of [123, 124, 32_763, 32_764, 100_000]) {
    const small = Uint8Array.from({ length }, (_, index) => index);
    const json = JSON.stringify({ Small: [1], Inner: { Small: [...small], Inner: null } });
    const value = { small: Uint8Array.of(1), inner: { small, inner: null } };
    const expected = Uint8Array.from(spanpack(["encode", SOURCE, "Save"], json));
    assert.deepEqual(edges.encodeSave(value), expected);
    assert.deepEqual(edges.decodeSave(expected), value);
  }
});

test("a cycle of plain objects meets the limit on depth", () => {
  const chain: edges.Chain = { next: null };
  chain.next = chain;
  assert.throws(() => edges.encodeChain(chain), /deeper than maxDepth/);
});

test("earlier results stay as they are, whatever later calls do", () => {
  const texts = Array.from({ length: 3000 }, (_, index) => `text ${index}`);
  const results = texts.map((value) => {
    assert.throws(() => edges.encodeNumbers({ ...zeros, u8: 255, i8: 999 }));
    return edges.encodeText({
      get value() {
        return edges.decodeText(edges.encodeText({ value })).value;
      },
    });
  });
  assert.deepEqual(
    results.map((bytes) => edges.decodeText(bytes).value),
    texts,
  );
  const moved = edges.encodeText({ value: "moved" });
  structuredClone(moved, { transfer: [moved.buffer] });
  assert.deepEqual(edges.encodeText({ value: "a" }), hex("01 FE FF FF FF 01 00 00 00 61"));
});

test("a date becomes ticks, and comes back", () => {
  assert.equal(edges.ticksFromDate(new Date("2020-01-02T03:04:05Z")), 637135310450000000n);
  assert.equal(edges.dateFromTicks({ ticks: 637135310450009999n }).toISOString(), "2020-01-02T03:04:05.000Z");
});

test("of fields that overlap, the integer keeps every bit", () => {
  assert.deepEqual(edges.decodeOverlaid(hex("01 01 00 80 7F")), { both: { bits: 0x7f800001 } });
});
