// Draw the axes, the edges with their conditions, and the handles by which the domain is dragged.

import { capitalised, entryFor, kindOf, nameOf, partOf } from "./boundary.js";
import { editEdge } from "./conditions.js";
import { multiples, roundStep, short } from "./digits.js";
import { byId, svg } from "./dom.js";
import { chainsOf, edgesOf } from "./geometry.js";
import { state } from "./state.js";
import { toScreen, toWorld, view } from "./view.js";

const MOST_MARKS = 400;
const SHORTEST_NUMBERED = 50; // pixels
const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const layer = byId("outline");
const handles = new WeakMap();
let tabStop = 0; // the edges share one, and the arrow keys move between them

/** What a handle stands for: `{ chain, number }`, or `{ angle: true }`. */
export const handleAt = (element) => handles.get(element);

function axes(withGrid) {
  const step = roundStep(80 / view.scale);
  const [[left, top], [right, bottom]] = [toWorld([0, 0]), toWorld([view.width, view.height])];
  const verticals = multiples(step, left, right).map((value) => {
    const [x] = toScreen([value, 0]);
    const label = x > 30 && svg("text", { x, y: view.height - 7, "text-anchor": "middle" }, short(value, 12));
    return [svg("line", { x1: x, x2: x, y1: withGrid ? 0 : view.height - 4, y2: view.height }), label];
  });
  const horizontals = multiples(step, bottom, top).map((value) => {
    const [, y] = toScreen([0, value]);
    const label = y > 10 && y < view.height - 20 && svg("text", { x: 7, y: y + 4 }, short(value, 12));
    return [svg("line", { x2: withGrid ? view.width : 4, y1: y, y2: y }), label];
  });
  return svg("g", { class: "axes", "aria-hidden": true }, ...verticals, ...horizontals);
}

function focusEdge(index) {
  const edges = layer.querySelectorAll(".edge");
  tabStop = (index + edges.length) % edges.length;
  edges.forEach((edge, other) => edge.setAttribute("tabindex", other === tabStop ? 0 : -1));
  edges[tabStop]?.focus({ preventScroll: true });
}

function edgeElement(edge, index, courses) {
  const [[x1, y1], [x2, y2]] = [edge.start, edge.end].map(toScreen);
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const [dx, dy] = [(y2 - y1) / length, (x1 - x2) / length].map((part) => part * edge.inward);
  const inset = (by) => ({ x1: x1 + by * dx, y1: y1 + by * dy, x2: x2 + by * dx, y2: y2 + by * dy });
  const kind = kindOf(entryFor(state.request, edge));
  const name = capitalised(nameOf({ ...partOf(edge.chain), edges: [edge.number] }));
  const open = () => editEdge(edge, () => focusEdge(index));
  const keydown = (event) => {
    if (event.key in STEPS) focusEdge(index + STEPS[event.key]);
    else if (event.key === "Enter" || event.key === " ") open();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  // Where the outline doubles back, each face is drawn, and is clicked, on its own side.
  const doubled = courses.has(`${edge.end} ${edge.start}`);
  const numbered = length > SHORTEST_NUMBERED && edge.inward && !doubled;
  const [x, y] = [(x1 + x2) / 2 - 14 * dx, (y1 + y2) / 2 - 14 * dy];
  return svg(
    "g",
    { class: `edge ${kind}`, role: "button", tabindex: index === tabStop ? 0 : -1, click: open, keydown },
    svg("title", {}, `${name}: ${kind === "flux" ? "floating" : capitalised(kind)}`),
    svg("line", { class: "reach", ...inset(doubled ? 7 : 0) }),
    svg("line", { class: "line", ...inset(doubled ? 1 : 0) }),
    numbered && svg("circle", { cx: x, cy: y, r: 8.5 }),
    numbered && svg("text", { x, y }, String(edge.number)),
  );
}

function dot(point, radius, name) {
  const [cx, cy] = toScreen(point);
  return svg("circle", { cx, cy, r: radius, class: name });
}

function handleElements(chain) {
  const handle = (meaning, ...look) => {
    const element = dot(...look);
    handles.set(element, meaning);
    return element;
  };
  if (chain.kind === "outline" && state.request.angle != null) {
    return chain.vertices.slice(-1).map((end) => handle({ angle: true }, end, 9, "handle angle"));
  }
  if (chain.vertices.length > MOST_MARKS) return [];
  return chain.vertices.map((vertex, number) => handle({ chain, number }, vertex, 3.5, "handle"));
}

export function drawOutline({ blank }) {
  const chains = blank ? [] : chainsOf(state.request);
  const edges = chains.flatMap(edgesOf);
  const hadFocus = layer.contains(document.activeElement);
  const isPainted = !blank && state.solution?.field;
  const rings = chains.filter(({ kind, vertices }) => kind !== "slit" && vertices.length);
  const path = rings.map(({ vertices }) => `M${vertices.map(toScreen).join("L")}Z`).join("");
  const points = blank ? [] : (state.request.points ?? []).slice(0, MOST_MARKS);
  if (tabStop >= edges.length) tabStop = 0;
  const courses = new Set(edges.map(({ start, end }) => `${start} ${end}`));
  const elements = edges.map((edge, index) => edgeElement(edge, index, courses));
  layer.replaceChildren(
    svg("g", {}, !isPainted && svg("path", { class: "domain", d: path }), axes(!isPainted)),
    svg("g", {}, elements, chains.flatMap(handleElements), points.map((at) => dot(at, 4, "marker"))),
  );
  if (hadFocus) focusEdge(tabStop);
}
