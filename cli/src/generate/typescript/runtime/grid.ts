import { counted, Fault } from "./errors.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** An array of several dimensions, such as C#'s `int[,]`. */
export interface DotnetGrid<Items> {
  sizes: number[];
  /** The last index changes fastest. */
  items: Items;
}

const grid = {
  read<Items extends { length: number }>(r: Reader, rank: number, readItems: (r: Reader) => Items): DotnetGrid<Items> {
    const start = r.at;
    r.exactHeader(rank + 1);
    const value = { sizes: Array.from({ length: rank }, () => r.length()), items: readItems(r) };
    grid.check(value, start);
    return value;
  },

  write<Items extends { length: number }>(
    w: Writer,
    value: DotnetGrid<Items>,
    rank: number,
    writeItems: (w: Writer, items: Items) => void,
  ): void {
    w.expectObject(value);
    w.expectArray(value.sizes);
    w.expectLength(value.sizes, rank);
    w.u8(rank + 1);
    for (const size of value.sizes) w.i32(size);
    writeItems(w, value.items);
    grid.check(value, null);
  },

  check({ sizes, items }: DotnetGrid<{ length: number }>, offset: number | null): void {
    if (sizes.some((size) => size < 0) || sizes.reduce((product, size) => product * size) !== items.length) {
      throw new Fault(`a grid of ${sizes.join(" by ")} cannot have ${counted(items.length, "element")}`, offset);
    }
  },
};

export { grid };
