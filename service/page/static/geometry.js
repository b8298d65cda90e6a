// A request's outline, holes and slits, with edges numbered as the service numbers them.

import { readDegrees } from "./outline-text.js";

function onSquare(degrees) {
  const [x, y] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [x, y].map((part) => Number((part / Math.max(Math.abs(x), Math.abs(y))).toFixed(12)));
}

export function outlineOf(request) {
  if (request.angle == null) return request.polygon ?? [];
  const degrees = readDegrees(request.angle);
  if (Number.isNaN(degrees)) return [];
  return [[0, 0], ...[0, 45, 135, 225, 315].filter((corner) => corner < degrees).map(onSquare), onSquare(degrees)];
}

export function chainsOf(request) {
  return [
    { kind: "outline", index: 0, vertices: outlineOf(request) },
    ...(request.holes ?? []).map((vertices, index) => ({ kind: "hole", index, vertices })),
    ...(request.slits ?? []).map((vertices, index) => ({ kind: "slit", index, vertices })),
  ];
}

function isCounterClockwise(vertices) {
  const relative = vertices.map(([x, y]) => [x - vertices[0][0], y - vertices[0][1]]);
  return relative.slice(1).reduce((area, [x, y], i) => area + relative[i][0] * y - relative[i][1] * x, 0) >= 0;
}

/** The edges with a length. `inward` is 1 where the domain lies to the left, −1 to the right, 0 on both sides. */
export function edgesOf(chain) {
  const { kind, vertices } = chain;
  const inward = kind === "slit" ? 0 : isCounterClockwise(vertices) === (kind === "outline") ? 1 : -1;
  return vertices
    .slice(0, kind === "slit" ? -1 : undefined)
    .map((start, number) => ({ chain, number, inward, start, end: vertices[(number + 1) % vertices.length] }))
    .filter(({ start, end }) => start[0] !== end[0] || start[1] !== end[1]);
}

/** The fields that change when a vertex moves. Its repeats move with it. */
export function withVertexMoved(request, chain, number, target) {
  const [x, y] = chain.vertices[number];
  const vertices = chain.vertices.map((vertex) => (vertex[0] === x && vertex[1] === y ? target : vertex));
  if (chain.kind === "outline") return { polygon: vertices };
  return { [`${chain.kind}s`]: request[`${chain.kind}s`].with(chain.index, vertices) };
}

export function boundsOf(request) {
  const outline = request.angle == null ? outlineOf(request) : [];
  const points = outline.length > 1 ? outline : [[-1, -1], [1, 1]];
  const extreme = (pick) => points.reduce((best, [x, y]) => [pick(best[0], x), pick(best[1], y)]);
  return { low: extreme(Math.min), high: extreme(Math.max) };
}
