// One game message at a time: generated TypeScript against protobufjs, msgpackr and JSON. It prints a table.

import assert from "node:assert/strict";
import { cpus } from "node:os";

import { type Contestant, peers, type Tagged } from "./contestants.js";
import * as data from "./data.js";
import * as generated from "./generated/messages.js";

const MESSAGES = 4096;
const ROUNDS = 61;
const WARM_UP_ROUNDS = 20;

function own<T extends Tagged>(encode: (value: T) => Uint8Array, decode: (bytes: Uint8Array) => T): Contestant {
  return { name: "spanpack", prepare: (message) => message, encode: encode as Contestant["encode"], decode };
}

const PROTOCOLS = [
  { name: "Lobby", make: data.lobby, spanpack: own(generated.encodeLobby, generated.decodeLobby) },
  { name: "Arena", make: data.arena, spanpack: own(generated.encodeArena, generated.decodeArena) },
  { name: "Realm", make: data.realm, spanpack: own(generated.encodeRealm, generated.decodeRealm) },
];

/** Holds each result for a while, so that none can be optimised away. */
const kept: unknown[] = Array.from({ length: 16 }, () => null);

function nanosecondsEach<T>(inputs: T[], run: (input: T) => unknown): number {
  const start = process.hrtime.bigint();
  for (let index = 0; index < inputs.length; index++) kept[index & 15] = run(inputs[index]!);
  return Number(process.hrtime.bigint() - start) / inputs.length;
}

const rows = PROTOCOLS.flatMap(({ name, make, spanpack }) => {
  const messages = Array.from({ length: MESSAGES }, (): Tagged => make());
  const entries = [spanpack, ...peers(name)].map(({ prepare, encode, decode }) => {
    const values = messages.map(prepare);
    // Each is a `Buffer` of its own, as it comes from a socket.
    const payloads = values.map((value) => Buffer.from(encode(value)));
    payloads.forEach((payload) => assert.equal(encode(decode(payload)).length, payload.length));
    const bytes = payloads.reduce((sum, payload) => sum + payload.length, 0) / MESSAGES;
    return { bytes, encode: () => nanosecondsEach(values, encode), decode: () => nanosecondsEach(payloads, decode) };
  });
  return (["encode", "decode"] as const).map((job) => ({
    title: `${job} | ${name.toLowerCase()}`,
    racers: entries.map((entry) => ({ run: entry[job], bytes: entry.bytes, times: [] as number[] })),
  }));
});

const racers = rows.flatMap((row) => row.racers);
for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  const shuffled = racers.map((racer) => ({ racer, place: data.below(1 << 30) })).sort((a, b) => a.place - b.place);
  for (const { racer } of shuffled) {
    const time = racer.run();
    if (round >= 0) racer.times.push(time);
  }
}

console.log(`Node ${process.version} on ${cpus()[0]?.model}\n`);
console.log("| Job | Data | ns | protobufjs | msgpackr | JSON | Bytes, in that order |");
console.log("| --- | --- | ---: | ---: | ---: | ---: | --- |");
for (const { title, racers } of rows) {
  const [ours = 0, ...theirs] = racers.map(({ times }) => times.sort((a, b) => a - b)[ROUNDS >> 1]!);
  const ratios = theirs.map((time) => (time / ours).toFixed(2)).join(" | ");
  console.log(
    `| ${title} | ${ours.toFixed(0)} | ${ratios} | ${racers.map(({ bytes }) => bytes.toFixed(0)).join(", ")} |`,
  );
}
