// Frames, held against those that the library writes for `spanpack encode`.

import assert from "node:assert/strict";
import { test } from "node:test";

import { decodeText, encodeText, framed, type FrameFormat, FrameReader } from "./generated/edges.js";
import { hex, spanpack } from "./support.js";

const FORMATS: [FrameFormat, string][] = [
  [{}, ""],
  [
    { lengthBytes: 2, bigEndian: true, tagAfter: 2, lengthCounts: "afterLength" },
    "--length-bytes 2 --big-endian --tag-after 2 --length-counts after-length",
  ],
  [
    { lengthBytes: 8, tagBefore: 1, tagAfter: 1, lengthCounts: "wholeFrame" },
    "--length-bytes 8 --tag-before 1 --tag-after 1 --length-counts whole-frame",
  ],
  [
    { lengthBytes: 3, tagBefore: 2, lengthCounts: "fromLength" },
    "--length-bytes 3 --tag-before 2 --length-counts from-length",
  ],
];

test("each header is written as the library writes it, and read wherever the stream is cut", () => {
  const texts = ["", "gg", "x".repeat(40_000), "é"];
  for (const [format, flags] of FORMATS) {
    const tag = flags ? hex("0a 0b") : hex("");
    const lines = texts.map((Value) => JSON.stringify(flags ? { $tag: "0a0b", $value: { Value } } : { Value }));
    const words = `encode cli/tests/typescript/Edges.cs Text --frames ${flags}`.trim().split(" ");
    const stream = spanpack(words, lines.join("\n"));
    assert.deepEqual(Buffer.concat(texts.map((value) => framed(encodeText({ value }), format, tag))), stream);
    for (const size of [1, 7, 20_000, stream.length]) {
      const [reader, frames] = [new FrameReader(format), []] as [
        FrameReader,
        { tag: Uint8Array; payload: Uint8Array }[],
      ];
      for (let start = 0; start < stream.length; start += size) {
        reader.push(stream.subarray(start, start + size));
        frames.push(...reader);
      }
      reader.end();
      assert.deepEqual(
        frames.map((frame) => [frame.tag, decodeText(frame.payload).value]),
        texts.map((text) => [tag, text]),
      );
    }
  }
});

test("a bad length is an error as soon as its header has come, after the frames before it", () => {
  const reader = new FrameReader({ maxLength: 100 });
  reader.push(hex("01 00 00 00 07 65 00 00 00"));
  assert.deepEqual(reader.next()?.payload, hex("07"));
  assert.throws(() => reader.next(), { message: "the frame has 101 bytes, and maxLength is 100, at byte 5" });
  const counted = new FrameReader({ lengthCounts: "wholeFrame" });
  counted.push(hex("03 00 00 00"));
  assert.throws(() => counted.next(), /less than its own header/);
});

test("a stream that ends inside a frame is an error, and so is a frame that cannot be written", () => {
  const reader = new FrameReader();
  reader.push(hex("02 00 00 00 07"));
  assert.equal(reader.next(), null);
  assert.throws(() => reader.end(), /ends 5 bytes after the last frame/);
  assert.throws(() => framed(new Uint8Array(256), { lengthBytes: 1 }), /cannot count/);
  assert.throws(() => framed(hex("07"), { tagAfter: 2 }, [1]), /the tag has 1 byte, and the format 2/);
  assert.throws(() => new FrameReader({ lengthBytes: 9 }), /1 to 8 bytes/);
});
