// Bytes from strangers.

import assert from "node:assert/strict";
import { test } from "node:test";

import * as edges from "./generated/edges.js";
import { brotli, hex } from "./support.js";

test("an error has its cause, its byte and its path", () => {
  assert.throws(() => edges.decodeBag(hex("01 02 00 00 00 00 02 07 00 FF FF FF FF")), {
    name: "PackError",
    message: "the value is null, which its type does not allow, at byte 9, in Bag.slots[1].marks",
    path: "Bag.slots[1].marks",
    offset: 9,
  });
  assert.throws(() => edges.decodeText(hex("02")), /the object has 2 members, and its type 1/);
  assert.throws(() => edges.decodeText(hex("01 FE FF FF FF 01 00 00 00 FF")), /invalid UTF-8, at byte 9/);
  assert.throws(() => edges.decodeText(hex("01 01 00 00 00 3D D8")), /half of a surrogate pair/);
  assert.throws(() => edges.decodeSave(hex("01 05 00 00 00 00 00")), /the member takes 4 bytes, and its slot has 5/);
  assert.throws(() => edges.decodeSave(hex("01 FF")), /-1 is not from 0/);
  assert.throws(() => edges.decodeGuessed(hex("01 07")), /only the source's program can work out.*Guessed\.seed/);
  assert.throws(() => edges.decodeText(new ArrayBuffer(1) as unknown as Uint8Array), /wrap an ArrayBuffer/);
});

test("members that an older payload lacks get their constants, and a class is empty", () => {
  const added = { count: 0, marks: new Int32Array() };
  assert.deepEqual(edges.decodeGrown(hex("01 07")), { first: 7, added, best: Infinity, none: NaN, mark: "x" });
});

test("short text is judged as the platform judges it, whatever length its header claims", () => {
  const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const orNull = (decode: () => string) => {
    try {
      return decode();
    } catch {
      return null;
    }
  };
  // The bytes on each side of every boundary in UTF-8.
  const firsts = hex("00 7F 80 BF C0 C1 C2 DF E0 E1 ED EF F0 F1 F4 F5 F8 FF");
  const later = hex("41 80 8F 90 9F A0 BF C2");
  let texts = Array.from(firsts, (byte) => [byte]);
  for (let length = 1; length <= 4; length++) {
    for (const text of texts) {
      const expected = orNull(() => strict.decode(Uint8Array.from(text)));
      for (const units of [1, 2, 3]) {
        const payload = Uint8Array.of(1, ~length, 255, 255, 255, units, 0, 0, 0, ...text);
        const found = orNull(() => edges.decodeText(payload).value);
        assert.equal(found, expected, text.join());
      }
    }
    texts = texts.flatMap((text) => Array.from(later, (byte) => [...text, byte]));
  }
});

test("no count goes beyond the input", () => {
  assert.throws(() => edges.decodeBag(hex("01 FF FF FF 7F")), /the count 2147483647 needs at least/);
  assert.throws(() => edges.decodeSlot(hex("02 00 00 02 00 00 00 00 00 00 00")), /needs at least 8 bytes, with 4 left/);
  assert.throws(() => edges.decodeBag(hex("01 FE FF FF FF")), /the count -2 is negative/);
  assert.throws(() => edges.decodeText(hex("01 00 00 00 80 00 00 00 00")), /ends too soon/);
});

test("depth has a limit, and the stack's is an error too", () => {
  const chain = (levels: number) => hex("01".repeat(levels) + "FF");
  edges.decodeChain(chain(256));
  assert.throws(() => edges.decodeChain(chain(257)), /deeper than maxDepth/);
  edges.decodeChain(chain(1000), { maxDepth: 1000 });
  assert.throws(() => edges.decodeChain(chain(1_000_000), { maxDepth: Infinity }), { name: "PackError" });
});

test("defaults and decompressed bytes count against the limit on memory", () => {
  const emptySlots = hex("01 E8 03 00 00" + "00".repeat(1000));
  assert.equal(edges.decodeBag(emptySlots).slots.length, 1000);
  assert.throws(() => edges.decodeBag(emptySlots, { maxMemory: 50_000 }), /more memory than maxMemory/);
  const bomb = edges.encodePressed({ bytes: new Uint8Array(1 << 20) }, { brotli });
  assert.equal(edges.decodePressed(bomb, { brotli }).bytes.length, 1 << 20);
  assert.throws(() => edges.decodePressed(bomb, { brotli, maxMemory: 1000 }), { path: "Pressed.bytes" });
  assert.throws(() => edges.decodePressed(bomb), /pass a Brotli library/);
});

test("a key is only ever the key of a Map, and is there once", () => {
  const counts = new Map([
    ["__proto__", 1],
    ["constructor", 2],
  ]);
  const bytes = edges.encodeBag({ slots: [], counts, weights: Float32Array.of() });
  assert.deepEqual(edges.decodeBag(bytes).counts, counts);
  const twice = "00 00 00 00 07 00 00 00".repeat(2);
  assert.throws(() => edges.decodeBag(hex(`02 00 00 00 00 02 00 00 00 ${twice}`)), /this key twice, at byte 17/);
});

test("a value keeps no part of its input, which may lie anywhere in a buffer", () => {
  const weights = Float32Array.from({ length: 100 }, (_, index) => index / 2);
  const bag = { slots: [], counts: new Map([["é".repeat(60), 1]]), weights };
  const buffer = Buffer.concat([hex("00 00 00"), edges.encodeBag(bag)]);
  const decoded = edges.decodeBag(buffer.subarray(3));
  buffer.fill(0);
  assert.deepEqual(decoded, bag);
});

test("a slot that the type does not know is passed", () => {
  assert.deepEqual(edges.decodeSave(hex("04 00 02 01 01 AA AA FF AA")), { small: Uint8Array.of(), inner: null });
});
