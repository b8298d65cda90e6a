// Keep the request in the address, after the #, which a browser sends to no server.

import { isPoints, readRings } from "./outline-text.js";

const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const listOf = (value, test) => value == null || (Array.isArray(value) && value.every(test));

export function linkTo(request) {
  const text = encodeURIComponent(JSON.stringify(request)).replace(/%2C|%3A/g, decodeURIComponent);
  return `${location.href.split("#")[0]}#${text}`;
}

/** A step adds to the browser's history, so that Back returns to the problem before. */
export function remember(request, { step }) {
  if (linkTo(request) !== location.href) history[step ? "pushState" : "replaceState"](null, "", linkTo(request));
}

/** The request in the address, or null. Throws if the page could not show it; the service checks the rest. */
export function recall() {
  if (location.hash.length < 2) return null;
  const request = JSON.parse(decodeURIComponent(location.hash.slice(1)));
  const isEntry = (entry) => isRecord(entry) && listOf(entry.edges, Number.isInteger);
  const sound =
    isRecord(request) &&
    [request.holes, request.slits, [request.points ?? []]].every((chains) => listOf(chains, isPoints)) &&
    listOf(request.boundary, isEntry);
  if (!sound) throw new SyntaxError("not a request");
  if (request.polygon == null) return request;
  const { polygon, holes } = request;
  const [outline, ...inner] = readRings(typeof polygon === "string" ? polygon : JSON.stringify(polygon));
  return { ...request, polygon: outline, holes: [...inner, ...(holes ?? [])] };
}
