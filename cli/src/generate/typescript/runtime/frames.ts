import { counted, PackError } from "./errors.js";
import type { PackedBytes } from "./options.js";

/** The header before each payload of a stream. The default is spanpack's: a length of four bytes, the lowest first. */
export interface FrameFormat {
  /** The width of the length, from 1 to 8. */
  lengthBytes?: number;
  bigEndian?: boolean;
  /** What the length counts. The default is the payload. */
  lengthCounts?: "payload" | "afterLength" | "fromLength" | "wholeFrame";
  /** So many bytes, such as an opcode, come before the length. */
  tagBefore?: number;
  /** So many come between the length and the payload. */
  tagAfter?: number;
  /** The longest payload. The default is 64 MiB. */
  maxLength?: number;
}

/** One frame, whose bytes are its own. */
export interface ReceivedFrame {
  /** The bytes before the length, and then those after it. */
  tag: Uint8Array;
  payload: Uint8Array;
}

class FrameHeader {
  readonly before: number;
  readonly width: number;
  readonly size: number;
  /** How many bytes of the header the length counts. */
  readonly counted: number;
  readonly bigEndian: boolean;
  readonly maxLength: number;

  constructor(format: FrameFormat) {
    const { tagBefore = 0, lengthBytes = 4, tagAfter = 0, lengthCounts = "payload" } = format;
    this.before = tagBefore;
    this.width = lengthBytes;
    this.size = tagBefore + lengthBytes + tagAfter;
    this.counted = { payload: 0, afterLength: tagAfter, fromLength: lengthBytes + tagAfter, wholeFrame: this.size }[
      lengthCounts
    ];
    this.bigEndian = format.bigEndian ?? false;
    this.maxLength = format.maxLength ?? 64 << 20;
    const sizes = [tagBefore, lengthBytes - 1, 8 - lengthBytes, tagAfter, this.counted];
    if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) {
      throw new PackError("a frame's length takes 1 to 8 bytes, and its tags 0 or more; see FrameFormat", "", null);
    }
  }

  /** Where the length has the byte that counts 256 to the power of `digit`. */
  position(digit: number): number {
    return this.before + (this.bigEndian ? this.width - 1 - digit : digit);
  }

  checkLength(length: number, offset: number | null): void {
    if (length < 0) throw new PackError("the frame's length is less than its own header", "", offset);
    if (length > this.maxLength)
      throw new PackError(`the frame has ${counted(length, "byte")}, and maxLength is ${this.maxLength}`, "", offset);
  }
}

/**
 * Cuts a stream into frames, wherever its chunks end.
 *
 * ```ts
 * const frames = new FrameReader();
 * socket.on("data", (chunk) => {
 *   frames.push(chunk);
 *   for (const { payload } of frames) handle(decodeRequest(payload));
 * });
 * socket.on("end", () => frames.end());
 * ```
 */
export class FrameReader {
  private readonly header: FrameHeader;
  private buffer = new Uint8Array(0);
  private start = 0;
  private filled = 0;
  /** How many bytes of the stream came before `start`. */
  private offset = 0;

  constructor(format: FrameFormat = {}) {
    this.header = new FrameHeader(format);
  }

  /** Adds a copy of the next bytes. Memory grows with the bytes that have come, never by a length that they claim. */
  push(chunk: Uint8Array): void {
    if (chunk?.[Symbol.toStringTag] !== "Uint8Array") {
      throw new PackError("the chunk is no Uint8Array; wrap an ArrayBuffer in one", "", null);
    }
    if (chunk.length > this.buffer.length - this.filled) {
      const pending = this.buffer.subarray(this.start, this.filled);
      this.buffer = new Uint8Array(Math.max(16 << 10, 2 * pending.length + chunk.length));
      this.buffer.set(pending);
      this.start = 0;
      this.filled = pending.length;
    }
    this.buffer.set(chunk, this.filled);
    this.filled += chunk.length;
  }

  /** Takes the next frame, or gives null until all of it has come. After an error the stream cannot go on. */
  next(): ReceivedFrame | null {
    const { header, buffer, start } = this;
    if (this.filled - start < header.size) return null;
    let length = 0;
    for (let digit = header.width - 1; digit >= 0; digit--)
      length = 256 * length + buffer[start + header.position(digit)]!;
    header.checkLength(length - header.counted, this.offset);
    const end = start + header.size + length - header.counted;
    if (end > this.filled) return null;
    const tag = new Uint8Array(header.size - header.width);
    for (let index = 0; index < tag.length; index++) {
      tag[index] = buffer[start + index + (index < header.before ? 0 : header.width)]!;
    }
    this.offset += end - start;
    this.start = end;
    return { tag, payload: buffer.slice(start + header.size, end) };
  }

  /** Takes each frame that has come whole. */
  *[Symbol.iterator](): IterableIterator<ReceivedFrame> {
    for (let frame = this.next(); frame !== null; frame = this.next()) yield frame;
  }

  /** Says that the stream has ended, after its frames were taken. It throws if bytes are left. */
  end(): void {
    const left = this.filled - this.start;
    if (left > 0)
      throw new PackError(
        `the stream ends ${counted(left, "byte")} after the last frame that was taken`,
        "",
        this.offset,
      );
  }
}

/** A payload with its header, for a stream. A WebSocket's messages need none. */
export function framed(payload: Uint8Array, format: FrameFormat = {}, tag: ArrayLike<number> = []): PackedBytes {
  const header = new FrameHeader(format);
  header.checkLength(payload.length, null);
  if (tag.length !== header.size - header.width) {
    throw new PackError(
      `the tag has ${counted(tag.length, "byte")}, and the format ${header.size - header.width}`,
      "",
      null,
    );
  }
  const frame = new Uint8Array(header.size + payload.length);
  let rest = payload.length + header.counted;
  for (let digit = 0; digit < header.width; digit++, rest = Math.floor(rest / 256))
    frame[header.position(digit)] = rest % 256;
  if (rest > 0)
    throw new PackError(
      `a length of ${counted(header.width, "byte")} cannot count this payload's ${payload.length}`,
      "",
      null,
    );
  for (let index = 0; index < tag.length; index++)
    frame[index + (index < header.before ? 0 : header.width)] = tag[index]!;
  frame.set(payload, header.size);
  return frame;
}
