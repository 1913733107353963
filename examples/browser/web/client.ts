// Joins the game, draws each snapshot, and walks to where the field is clicked.

import { decodeEvent, encodeRequest, type Player, Team } from "./messages.js";

const canvas = document.querySelector("canvas")!;
const statusLine = document.querySelector("p")!;
const pen = canvas.getContext("2d")!;
const name = new URLSearchParams(location.search).get("name") ?? "You";
let ownId: bigint | null = null;

function draw(players: Player[]): void {
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.font = "14px sans-serif";
  pen.textAlign = "center";
  for (const { id, name, team, position } of players) {
    pen.fillStyle = id === ownId ? "#ffd166" : team === Team.Bots ? "#4cc9f0" : "#f772a5";
    pen.beginPath();
    pen.arc(position.x, position.y, 10, 0, 2 * Math.PI);
    pen.fill();
    pen.fillText(name, position.x, position.y - 16);
  }
}

const socket = new WebSocket(`ws://${location.host}/play`);
socket.binaryType = "arraybuffer";
socket.onopen = () => socket.send(encodeRequest({ kind: "Join", value: { name } }));
socket.onclose = ({ reason }) => (statusLine.textContent = `The server has gone. ${reason}`);
socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
  const event = decodeEvent(new Uint8Array(data));
  switch (event.kind) {
    case "Welcome":
      ownId = event.value.id;
      break;
    case "Snapshot":
      draw(event.value.players);
      statusLine.textContent = `${event.value.players.length} players, tick ${event.value.tick}. Click to walk.`;
      break;
  }
};
canvas.onclick = ({ offsetX: x, offsetY: y }) => {
  if (ownId !== null) socket.send(encodeRequest({ kind: "Walk", value: { target: { x, y } } }));
};
