import { counted } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** The members of a version-tolerant or circular object, whose lengths all come first. */
class SlotReader {
  readonly r: Reader;
  readonly lengths: number[] = [];
  /** What the defaults of absent members may take, until it has been charged. */
  defaults: number;
  next = 0;
  memberStart = 0;

  /** Enters the object. Null stands for a C# struct with no members. */
  constructor(r: Reader, defaults: number, isStruct: boolean) {
    this.r = r;
    this.defaults = defaults;
    r.enter();
    const count = isStruct && r.nullObject() ? 0 : r.header(249);
    while (this.lengths.length < count) this.lengths.push(SlotReader.varint(r, 0x7fffffff));
  }

  /** Reads a number from 0 to `most`. A first byte from 0x80 to 0x87 says which integer follows. */
  static varint(r: Reader, most: number): number {
    const start = r.at;
    let value = r.i8();
    if (value < -120)
      value = Number(r[(["i64", "u64", "i32", "u32", "i16", "u16", "i8", "u8"] as const)[value + 128]!]());
    if (value < 0 || value > most) throw r.fault(`${value} is not from 0 to ${most}`, r.at - start);
    return value;
  }

  /** Passes the slots that the type does not know, up to this one, and tells whether it holds a member. */
  open(slot: number): boolean {
    this.skipTo(slot);
    this.next = slot + 1;
    this.memberStart = this.r.at;
    if (slot < this.lengths.length && this.lengths[slot]! > 0) return true;
    this.r.charge(this.defaults);
    this.defaults = 0;
    return false;
  }

  /** Checks that the member that was just read took all of its slot. */
  close<T>(member: T): T {
    const taken = this.r.at - this.memberStart;
    const length = this.lengths[this.next - 1];
    if (taken !== length)
      throw this.r.fault(`the member takes ${counted(taken, "byte")}, and its slot has ${length}`, taken);
    return member;
  }

  leave(): void {
    this.skipTo(this.lengths.length);
    this.r.leave();
  }

  skipTo(slot: number): void {
    for (; this.next < slot && this.next < this.lengths.length; this.next++) this.r.take(this.lengths[this.next]!);
  }
}

/** Leaves a byte for each length. If one needs more, the members are moved once, when the object ends. */
class SlotWriter {
  readonly w: Writer;
  readonly lengths: number[] = [];
  // These count from the start of the payload.
  readonly lengthsStart: number;
  memberStart: number;

  /** Enters the object. A circular one has an id. */
  constructor(w: Writer, value: unknown, count: number, id?: number) {
    this.w = w;
    w.object(value, count);
    this.lengthsStart = w.written();
    w.pad(count);
    if (id !== undefined) SlotWriter.id(w, id);
    this.memberStart = w.written();
  }

  static id(w: Writer, id: number): void {
    w.u8(id <= 127 ? id : id <= 0xffff ? 0x85 : 0x83);
    if (id > 0xffff) w.u32(id);
    else if (id > 127) w.u16(id);
  }

  /** Notes that what was just written belongs to this slot. */
  close(slot: number): void {
    while (this.lengths.length < slot) this.lengths.push(0);
    this.lengths.push(this.w.written() - this.memberStart);
    this.memberStart = this.w.written();
  }

  leave(): void {
    const { w, lengths } = this;
    let extra = 0;
    for (const length of lengths) extra += length <= 127 ? 0 : length <= 0x7fff ? 2 : 4;
    const end = w.pad(extra);
    let at = w.start + this.lengthsStart;
    if (extra > 0) w.bytes.copyWithin(at + lengths.length + extra, at + lengths.length, end);
    for (const length of lengths) {
      w.bytes[at++] = length <= 127 ? length : length <= 0x7fff ? 0x84 : 0x82;
      if (length > 0x7fff) {
        w.view.setInt32(at, length, true);
        at += 4;
      } else if (length > 127) {
        w.view.setInt16(at, length, true);
        at += 2;
      }
    }
    w.leave();
  }
}

export { SlotReader, SlotWriter };
