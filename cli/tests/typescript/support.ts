// The command, and the files that `.ci/typescript` has generated with it. Paths start at the repository's root.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";

import type { PackBrotli, PackOptions } from "./generated/cases.js";

export const GENERATED = "cli/tests/typescript/generated";

export function spanpack(words: string[], input: Uint8Array | string = ""): Buffer {
  return execFileSync("target/debug/spanpack", words, { input, maxBuffer: 1 << 30, stdio: "pipe" });
}

/** Two dots are padding, which becomes the byte `padding`. */
export function hex(text: string, padding = "00"): Uint8Array {
  return Uint8Array.from(Buffer.from(text.replaceAll("..", padding).replaceAll(" ", ""), "hex"));
}

export function rows(path: string): string[][] {
  return readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .map((row) => row.split("\t"));
}

/** A generated file's functions for one type, whose name is known only at run time. */
export function codec(module: object, name: string) {
  const functions = module as Record<string, unknown>;
  return {
    decode: functions[`decode${name}`] as (bytes: Uint8Array, options?: PackOptions) => unknown,
    encode: functions[`encode${name}`] as (value: unknown, options?: PackOptions) => Uint8Array,
  };
}

/** As the manual has it. */
export const brotli: PackBrotli = {
  compress: (bytes) => brotliCompressSync(bytes),
  decompress(input, maxOutputLength) {
    const result: unknown = brotliDecompressSync(input, { info: true, maxOutputLength } as object);
    const { buffer, engine } = result as { buffer: Uint8Array; engine: { bytesWritten: number } };
    return { bytes: buffer, consumed: engine.bytesWritten };
  },
};
