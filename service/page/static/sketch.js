// Draw an outline, a hole or a slit, vertex by vertex.

import { snap } from "./digits.js";
import { byId, svg } from "./dom.js";
import { announce, change, on, replaceDomain, state } from "./state.js";
import { snapStep, toScreen, toWorld } from "./view.js";

const CLOSE = 9; // pixels
const stage = byId("stage");

export const sketch = { kind: null, vertices: [] };

export const snapped = (pixel) => toWorld(pixel).map((part) => snap(part, snapStep()));
const isComplete = () => sketch.vertices.length >= (sketch.kind === "slit" ? 2 : 3);
const isNear = (vertex, pixel) => Math.hypot(...toScreen(vertex).map((part, axis) => part - pixel[axis])) < CLOSE;

export function drawSketch(pixel = null) {
  const placed = sketch.vertices.map(toScreen);
  const points = sketch.kind && pixel ? [...placed, toScreen(snapped(pixel))] : placed;
  const dots = points.map(([cx, cy]) => svg("circle", { cx, cy, r: 4 }));
  byId("sketch").replaceChildren(svg("polyline", { points: points.join(" ") }), ...dots);
  byId("finish-drawing").disabled = !isComplete();
}

function begin(kind) {
  Object.assign(sketch, { kind, vertices: [] });
  stage.classList.toggle("drawing", kind !== null);
  byId("drawing").hidden = kind === null;
  byId("drawing").firstElementChild.textContent = `Click or press Space at each vertex of the ${kind}. Backspace undoes.`;
  announce("view");
  stage.focus();
}

function finish() {
  if (!isComplete()) return;
  const { kind, vertices } = sketch;
  begin(null);
  if (kind === "outline") replaceDomain({ polygon: vertices });
  else change({ [`${kind}s`]: [...(state.request[`${kind}s`] ?? []), vertices] });
}

/** A click on the first vertex closes a ring, and a second click on the last ends any chain. */
export function addVertex(pixel) {
  const { kind, vertices } = sketch;
  const ends = kind === "slit" ? vertices.slice(-1) : [...vertices.slice(0, 1), ...vertices.slice(-1)];
  if (ends.some((end) => isNear(end, pixel))) return finish();
  vertices.push(snapped(pixel));
  drawSketch(pixel);
}

/** Returns whether the key meant something. */
export function sketchKey(key, pixel) {
  const actions = {
    " ": () => addVertex(pixel),
    Enter: finish,
    Escape: () => begin(null),
    Backspace: () => sketch.vertices.pop(),
  };
  actions[key]?.();
  drawSketch(pixel);
  return key in actions;
}

export function startSketching() {
  for (const button of document.querySelectorAll("[data-draw]")) {
    button.addEventListener("click", () => begin(button.dataset.draw));
  }
  byId("finish-drawing").addEventListener("click", finish);
  byId("quit-drawing").addEventListener("click", () => begin(null));
  on("request", ({ whole }) => whole && sketch.kind && begin(null));
}
