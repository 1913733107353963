// Seeded messages of each protocol. Ids are small and floats have few digits, which suits the peers.

import type { Arena, Element, Lobby, Mover, Party, Realm, Slot } from "./generated/messages.js";

let state = 20261223;

/** An integer from 0 to below `limit`, by xorshift. */
export function below(limit: number): number {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % limit;
}

const ASCII = ["gg", "west", "gate", "on", "my", "way", "potion", "of", "haste", "regroup", "north", "shield"];
const SCRIPTS = [...ASCII, "héros", "drüben", "зелье", "ворота", "体力", "集合", "ありがとう", "🎉"];

const pick = <T>(choices: T[]): T => choices[below(choices.length)]!;
const several = <T>(most: number, make: () => T): T[] => Array.from({ length: 1 + below(most) }, make);
/** Through a buffer, so that it is one flat string, as text from a user is. */
const words = (most: number, from = ASCII) => Buffer.from(several(most, () => pick(from)).join(" ")).toString();
const id = () => below(100_000);
const long = () => 1_790_000_000_000n + BigInt(below(1 << 30));
const float = () => (below(8000) - 4000) / 4;
const slot = (): Slot => ({ item: id(), count: below(100), label: words(3) });
const party = (): Party => ({ leader: id(), names: several(4, () => words(2)) });
const mover = (): Mover => ({ id: id(), position: { x: float(), y: float(), z: float() }, heading: below(360) });

export const lobby = (): Lobby =>
  pick<() => Lobby>([
    () => ({ kind: "Ping", value: { at: long() } }),
    () => ({ kind: "Login", value: { name: words(2), token: long().toString(16).repeat(3), version: below(50) } }),
    () => ({ kind: "Say", value: { from: words(2), text: words(12) } }),
    () => ({ kind: "Party", value: party() }),
    () => ({ kind: "Bag", value: { owner: id(), slots: several(7, slot) } }),
  ])();

export const arena = (): Arena =>
  pick<() => Arena>([
    () => ({ kind: "Input", value: { tick: id(), buttons: below(256), yaw: float(), pitch: float() } }),
    () => ({
      kind: "Hit",
      value: {
        target: id(),
        source: below(3) ? id() : null,
        damage: below(999),
        element: below(3) as Element,
        critical: !below(4),
      },
    }),
    () => ({ kind: "Near", value: { tick: id(), movers: several(11, mover) } }),
    () => ({ kind: "Gone", value: { ids: Uint32Array.from(several(8, id)) } }),
  ])();

export const realm = (): Realm =>
  pick<() => Realm>([
    () => ({
      kind: "Profile",
      value: {
        id: long(),
        name: words(2, SCRIPTS),
        guild: below(2) ? words(3, SCRIPTS) : null,
        stats: new Map(several(6, () => [pick(ASCII), below(500) - 50])),
      },
    }),
    () => ({ kind: "Mail", value: { subject: words(4, SCRIPTS), body: words(40, SCRIPTS), gifts: several(2, slot) } }),
    () => ({
      kind: "Terrain",
      value: { x: below(200) - 100, y: below(200) - 100, heights: Float32Array.from(several(64, float)) },
    }),
    () => ({ kind: "Ranking", value: { parties: several(5, party) } }),
  ])();
