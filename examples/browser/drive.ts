// Plays the example in headless Chromium, and saves a picture of it. Usage: drive SERVER PICTURE

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

import { chromium, type Page } from "playwright-core";

const [serverPath = "", picture = ""] = process.argv.slice(2);
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();

/** Waits until the field has this colour at this point. */
async function waitForColour(page: Page, x: number, y: number, colour: number[]): Promise<void> {
  const hasColour = ({ x, y, colour }: { x: number; y: number; colour: number[] }) => {
    const { data } = document.querySelector("canvas")!.getContext("2d")!.getImageData(x, y, 1, 1);
    return colour.every((channel, index) => data[index] === channel);
  };
  await page.waitForFunction(hasColour, { x, y, colour }, { polling: 50 });
}

const server = spawn(serverPath, { stdio: ["ignore", "pipe", "inherit"] });
try {
  const [line] = (await once(createInterface(server.stdout), "line", { signal: AbortSignal.timeout(30_000) })) as [
    string,
  ];
  const address = line.replace("Open ", "");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const errors: Error[] = [];
    const join = async (name: string, x: number, y: number) => {
      const page = await browser.newPage({ viewport: { width: 680, height: 480 } });
      page.on("pageerror", (error) => errors.push(error));
      await page.goto(`${address}?name=${encodeURIComponent(name)}`);
      await page.getByText("Click to walk").waitFor();
      await page.locator("canvas").click({ position: { x, y } });
      return page;
    };
    const first = await join("Zoë", 220, 240);
    const second = await join("Kim", 420, 160);
    // Each sees itself in yellow and the other in pink, where that one has walked to.
    await waitForColour(first, 220, 240, [0xff, 0xd1, 0x66]);
    await waitForColour(first, 420, 160, [0xf7, 0x72, 0xa5]);
    await waitForColour(second, 220, 240, [0xf7, 0x72, 0xa5]);
    await first.getByText("6 players").waitFor();
    await first.screenshot({ path: picture });

    const reason = await second.evaluate(() => {
      const socket = new WebSocket(`ws://${location.host}/play`);
      socket.onopen = () => socket.send(Uint8Array.of(9, 0));
      return new Promise<string>((resolve) => (socket.onclose = ({ reason }) => resolve(reason)));
    });
    assert.match(reason, /tag 9/);
    await second.close();
    await first.getByText("5 players").waitFor();
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
} finally {
  server.kill();
}
