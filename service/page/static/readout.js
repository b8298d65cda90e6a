// The value of u under the pointer. It is asked of the service: the picture's samples are too coarse to quote.

import { callForJson } from "./api.js";
import { roundStep, short, snap, supported } from "./digits.js";
import { byId } from "./dom.js";
import { state } from "./state.js";
import { toWorld, view } from "./view.js";

const PAUSE = 60; // milliseconds of rest before the service is asked
const output = byId("readout");
let wanted = null;
let timer = null;
let queue = Promise.resolve();

/** The estimate covers only the request's own points, so stay well short of the accuracy that it shows. */
function valueText(value, { field, result }) {
  if (value === null) return "no value here";
  const { energy, error_estimate: estimate } = result;
  const assumed = result.converged ? (state.request.tolerance ?? 1e-6) : 1e-6;
  const energyError = energy && estimate?.energy != null ? estimate.energy / energy : assumed;
  const relative = Math.max(1e-5, Math.sqrt(energyError));
  return `u ≈ ${supported(value, relative * Math.max(Math.abs(field.low), Math.abs(field.high)))}`;
}

async function probe(query) {
  if (query !== wanted) return;
  const text = await callForJson(`${query.solution.job}/probes`, { body: { points: [query.point] } }).then(
    ({ values }) => valueText(values[0], query.solution),
    (error) => error.message,
  );
  if (query === wanted) output.textContent = `${query.label}  ${text}`;
}

/** Null clears the readout. */
export function readAt(pixel, { withValue = true } = {}) {
  clearTimeout(timer);
  wanted = null;
  if (!pixel) return output.replaceChildren();
  const point = toWorld(pixel).map((part) => snap(part, roundStep(0.5 / view.scale)));
  const label = `x = ${short(point[0], 12)}, y = ${short(point[1], 12)}`;
  output.textContent = label;
  if (!withValue || !state.solution?.field) return;
  const query = (wanted = { point, label: `${label}:`, solution: state.solution });
  timer = setTimeout(() => (queue = queue.then(() => probe(query))), PAUSE);
}
