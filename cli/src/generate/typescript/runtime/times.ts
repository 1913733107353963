import { Fault } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** C#'s `DateTime`, which is finer than a `Date`. */
export interface DotnetDateTime {
  /** Steps of 100 ns since the year 1 began. */
  ticks: bigint;
  /** `localRepeated` is local time in the hour that comes twice when the clocks go back. */
  kind: "unspecified" | "utc" | "local" | "localRepeated";
}

/** C#'s `DateTimeOffset`. */
export interface DotnetDateTimeOffset {
  /** Steps of 100 ns since the year 1 began, in UTC. */
  ticks: bigint;
  /** How far its clock is ahead of UTC. */
  offsetMinutes: number;
}

const TIME_KINDS = ["unspecified", "utc", "local", "localRepeated"] as const;
const UNIX_EPOCH_TICKS = 621355968000000000n;
const LAST_TICK = 3155378975999999999n;

/** The `Date` of a time, rounded down to a millisecond. The ticks are taken for UTC, whatever their kind. */
export function dateFromTicks(time: { ticks: bigint }): Date {
  return new Date(Number(time.ticks / 10000n - UNIX_EPOCH_TICKS / 10000n));
}

/** The ticks of a `Date`, as in `{ ticks: ticksFromDate(new Date()), kind: "utc" }`. */
export function ticksFromDate(date: Date): bigint {
  return BigInt(date.getTime()) * 10000n + UNIX_EPOCH_TICKS;
}

const times = {
  readDateTime(r: Reader): DotnetDateTime {
    const bits = r.u64();
    return { ticks: BigInt.asUintN(62, bits), kind: TIME_KINDS[Number(bits >> 62n)]! };
  },

  writeDateTime(w: Writer, value: DotnetDateTime): void {
    w.expectObject(value);
    const kind = TIME_KINDS.indexOf(value.kind);
    if (kind < 0) throw Fault.expected(`one of the kinds ${TIME_KINDS.join(", ")}`, value.kind);
    w.u64(times.checkTicks(value.ticks) | (BigInt(kind) << 62n));
  },

  /** .NET has the offset first, and Unity the ticks. */
  readOffset(r: Reader, isUnity: boolean): DotnetDateTimeOffset {
    const halves = [r.u64(), r.u64()] as const;
    const [bits, minutes] = isUnity ? halves : [halves[1], halves[0]];
    const value = { ticks: BigInt.asUintN(62, bits), offsetMinutes: Number(BigInt.asIntN(16, minutes)) };
    if (!times.isValid(value))
      throw r.fault("these bytes are no DateTimeOffset, which Unity and .NET lay out differently", 16);
    return value;
  },

  writeOffset(w: Writer, value: DotnetDateTimeOffset, isUnity: boolean): void {
    w.expectObject(value);
    times.checkTicks(value.ticks);
    if (!times.isValid(value))
      throw Fault.expected(
        "an offset of whole minutes, up to 14 hours and within the years 1 to 9999",
        value.offsetMinutes,
      );
    if (isUnity) {
      w.u64(value.ticks);
      w.i16(value.offsetMinutes);
      w.pad(6);
    } else {
      w.i32(value.offsetMinutes);
      w.pad(4);
      w.u64(value.ticks);
    }
  },

  checkTicks(ticks: bigint): bigint {
    if (typeof ticks !== "bigint" || ticks < 0n || ticks > LAST_TICK)
      throw Fault.expected("a bigint of ticks in the years 1 to 9999", ticks);
    return ticks;
  },

  isValid({ ticks, offsetMinutes }: DotnetDateTimeOffset): boolean {
    if (!Number.isInteger(offsetMinutes) || Math.abs(offsetMinutes) > 14 * 60) return false;
    const local = ticks + BigInt(offsetMinutes) * 600000000n;
    return ticks <= LAST_TICK && local >= 0n && local <= LAST_TICK;
  },
};

export { times };
