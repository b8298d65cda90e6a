// Draw the fine mesh and the corrected layers, from the coarse triangles and how often they are cut.

import { byId, freshContext } from "./dom.js";
import { state } from "./state.js";
import { toScreen } from "./view.js";

const CLOSEST_LINES = 3; // pixels

const between = (from, to, share) => from.map((part, axis) => part + (to[axis] - part) * share);
const distance = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);

function trace(context, points) {
  context.moveTo(...points[0]);
  points.slice(1).forEach((point) => context.lineTo(...point));
  context.closePath();
}

/** For each coarse triangle, how many rows of elements at its corner are corrected. */
function correctedRows(field) {
  const rows = state.solution.result.corners.map(({ gamma }) => {
    if (!gamma.some(Boolean)) return 0;
    return state.request.correction === "function" ? 1 : gamma.length;
  });
  return field.corners.map((corner) => rows[corner] ?? 0);
}

function paintLayers(context, triangles, layers, subdivisions) {
  triangles.forEach(([corner, first, last], index) => {
    const rim = (rows) => [first, last].map((end) => between(corner, end, Math.min(1, rows / subdivisions)));
    for (let row = 0; row < layers[index]; row++) {
      context.beginPath();
      trace(context, [...rim(row), ...rim(row + 1).reverse()]);
      context.fillStyle = row % 2 ? "#ffb066" : "#f4511e";
      context.fill();
    }
  });
}

/** Returns whether lines were left out for being too close to tell apart. */
function paintLines(context, triangles, subdivisions) {
  let thinned = false;
  context.beginPath();
  for (const triangle of triangles) {
    const sides = [0, 1, 2].map((turn) => [0, 1, 2].map((vertex) => triangle[(vertex + turn) % 3]));
    const shortest = Math.min(...sides.map(([from, to]) => distance(from, to)));
    let cuts = subdivisions;
    while (cuts > 1 && shortest / cuts < CLOSEST_LINES) cuts /= 2;
    thinned ||= cuts < subdivisions;
    for (const [apex, first, last] of sides) {
      for (let cut = 1; cut < cuts; cut++) {
        context.moveTo(...between(apex, first, cut / cuts));
        context.lineTo(...between(apex, last, cut / cuts));
      }
    }
  }
  Object.assign(context, { strokeStyle: "#ffffff70", lineWidth: 0.5 }).stroke();
  context.beginPath();
  triangles.forEach((triangle) => trace(context, triangle));
  Object.assign(context, { strokeStyle: "#ffffffd0", lineWidth: 1, lineJoin: "round" }).stroke();
  return thinned;
}

export function paintMesh(field, { mesh, layers }) {
  const { context, ratio } = freshContext(byId("mesh"));
  const notes = [];
  context.scale(ratio, ratio);
  const triangles = field?.triangles.map((triangle) => triangle.map(toScreen));
  if (field && layers) {
    const rows = correctedRows(field);
    paintLayers(context, triangles, rows, field.subdivisions);
    if (!rows.some(Boolean)) notes.push("No corner is corrected.");
  }
  if (field && mesh && paintLines(context, triangles, field.subdivisions)) notes.push("Zoom in for the finest lines.");
  byId("mesh-note").textContent = notes.join(" ");
}
