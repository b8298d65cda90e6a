// Keep the picture up to date, and turn pointer and keys on it into drags, pans and readings.

import { paintColourBar } from "./colour-bar.js";
import { byId, svg } from "./dom.js";
import { paintField } from "./field.js";
import { boundsOf, withVertexMoved } from "./geometry.js";
import { paintMesh } from "./mesh.js";
import { drawOutline, handleAt } from "./outline.js";
import { readAt } from "./readout.js";
import { addVertex, drawSketch, sketch, sketchKey, snapped } from "./sketch.js";
import { change, on, state } from "./state.js";
import { fit, panBy, pixelOf, snapStep, toScreen, toWorld, view, zoomBy } from "./view.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const LEAST_DRAG = 4; // pixels; less is a click
const [stage, overlay] = [byId("stage"), byId("overlay")];
const isOn = (name) => byId(`show-${name}`).checked;

let drag = null; // { from, handle, request, moved }
let cursor = null; // the pixel that the arrow keys move
let frame = null;
let fitted = "";

function paint() {
  const blank = sketch.kind === "outline";
  const field = blank ? null : state.solution?.field;
  frame = null;
  paintField(field, { contours: isOn("contours") });
  paintMesh(field, { mesh: isOn("mesh"), layers: isOn("layers") });
  paintColourBar(field);
  drawOutline({ blank });
  drawSketch();
}

const repaint = () => (frame ??= requestAnimationFrame(paint));

function fitNewBounds({ whole = false } = {}) {
  const bounds = JSON.stringify(boundsOf(state.request));
  if (drag || (bounds === fitted && !whole)) return;
  fitted = bounds;
  fit();
}

function dragAngle(pixel) {
  const [x, y] = toWorld(pixel);
  const degrees = ((Math.atan2(y, x) * 180) / Math.PI + 360) % 360;
  const eighth = 45 * Math.round(degrees / 45);
  const angle = Math.abs(degrees - eighth) < 2 ? eighth : Math.round(degrees);
  change({ angle: `${angle || 360}deg` });
}

function movePointer(event) {
  const pixel = pixelOf(event);
  if (drag && !drag.moved && Math.hypot(pixel[0] - drag.from[0], pixel[1] - drag.from[1]) >= LEAST_DRAG) {
    drag.moved = true;
    overlay.setPointerCapture(event.pointerId);
  }
  if (drag?.moved) {
    const { handle, request, from } = drag;
    if (handle?.angle) dragAngle(pixel);
    else if (handle) change(withVertexMoved(request, handle.chain, handle.number, snapped(pixel)));
    else panBy([pixel[0] - from[0], pixel[1] - from[1]]);
    drag.from = pixel;
  }
  point(pixel);
}

function point(pixel) {
  const placing = sketch.kind || drag?.handle?.chain;
  readAt(placing ? toScreen(snapped(pixel)) : pixel, { withValue: !placing && !drag?.moved });
  if (sketch.kind) drawSketch(pixel);
}

function releasePointer(event) {
  const clicked = drag && !drag.moved && event.type === "pointerup";
  drag = null;
  if (clicked && sketch.kind) addVertex(pixelOf(event));
  else if (clicked) point(pixelOf(event));
  fitNewBounds();
}

function pressKey(event) {
  if (event.target !== stage || event.ctrlKey || event.metaKey || event.altKey) return;
  cursor ??= [view.width / 2, view.height / 2];
  const direction = ARROWS[event.key];
  if (direction && event.shiftKey) panBy(direction.map((part) => -40 * part));
  else if (direction) cursor = cursor.map((part, axis) => part + direction[axis] * snapStep() * view.scale);
  else if (["+", "=", "-"].includes(event.key)) zoomBy(event.key === "-" ? 0.5 : 2, cursor);
  else if (!(sketch.kind && sketchKey(event.key, cursor))) return;
  event.preventDefault();
  byId("cursor").replaceChildren(svg("circle", { cx: cursor[0], cy: cursor[1], r: 6 }));
  point(cursor);
}

function leave() {
  cursor = null;
  byId("cursor").replaceChildren();
  readAt(null);
}

export function startPicture() {
  on("request", fitNewBounds);
  on("view", repaint);
  on("solution", () => (readAt(null), repaint()));
  new ResizeObserver(fit).observe(stage);
  for (const name of ["contours", "mesh", "layers"]) byId(`show-${name}`).addEventListener("change", repaint);
  byId("zoom-in").addEventListener("click", () => zoomBy(2));
  byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
  byId("zoom-fit").addEventListener("click", fit);

  overlay.addEventListener("pointerdown", (event) => {
    if (event.button === 0) drag = { from: pixelOf(event), handle: handleAt(event.target), request: state.request };
  });
  overlay.addEventListener("pointermove", movePointer);
  overlay.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && leave());
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, releasePointer);
  // A plain wheel scrolls the page; a pinch arrives as a wheel with Ctrl.
  overlay.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(2 ** (-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.5)), pixelOf(event));
  }, { passive: false });
  stage.addEventListener("keydown", pressKey);
  stage.addEventListener("blur", leave);
}
