// Keep the form's fields and the request the same. Each control's id is the field's name in the API.

import { byId } from "./dom.js";
import { clearFaults, showFault } from "./faults.js";
import { outlineOf } from "./geometry.js";
import { numberOrText, readChains, readDegrees, readPoints, readRings, writeJson } from "./outline-text.js";
import { change, on, replaceDomain, setRequest, state } from "./state.js";

const form = byId("problem");
const RARE = ["degree", "level", "mesh_family", "coarse_mesh", "exact"];

// Text that cannot be read yet, by field. It blocks solving, or the answer would be to another problem.
const unreadable = new Map();

const plain = (name, read = String) => [name, (text) => ({ [name]: text.trim() && read(text) })];
const READERS = Object.fromEntries([
  ...["rhs", "dirichlet", "exact", "correction", "mesh_family", "coarse_mesh"].map((name) => plain(name)),
  plain("degree", numberOrText),
  plain("holes", readChains),
  plain("slits", readChains),
  plain("points", readPoints),
  ["angle", (text) => ({ angle: text || " " })],
  ["level", (text) => ({ level: numberOrText(text.trim()), tolerance: null })],
  ["tolerance", (text) => ({ tolerance: numberOrText(text.trim()), level: null })],
  ["polygon", readOutline],
]);

function readOutline(text) {
  const [polygon, ...holes] = readRings(text);
  return holes.length ? { polygon, holes } : { polygon };
}

function textOf(name, value) {
  if (value == null) return "";
  if (typeof value === "object") return writeJson(value);
  return name === "tolerance" && Number.isFinite(value) ? value.toExponential() : String(value);
}

function read(control) {
  let fields = {};
  try {
    fields = READERS[control.id](control.value);
    unreadable.delete(control.id);
  } catch (error) {
    unreadable.set(control.id, { pointer: `/${control.id}`, detail: error.message });
  }
  change(fields, control);
}

function write({ source, whole }) {
  const { request } = state;
  if (whole) unreadable.clear();
  for (const name of Object.keys(READERS)) {
    const control = byId(name);
    if (control === source || unreadable.has(name)) continue;
    control.value = textOf(name, request[name]);
    if (control.selectedIndex < 0) control.selectedIndex = 0;
  }
  const isAngle = request.angle != null;
  form.elements.domain.value = isAngle ? "angle" : "polygon";
  byId("angle-fields").hidden = !isAngle;
  byId("polygon-fields").hidden = isAngle;
  byId("angle-slider").value = readDegrees(request.angle) || 270;
  byId("dirichlet").placeholder = request.exact ? "the exact solution" : "0";
  byId("tolerance").placeholder = request.level ? "fixed level" : "1e-6";
  byId("more").open ||= RARE.some((name) => name in request);
  clearFaults();
  unreadable.forEach(showFault);
}

/** Pasting over the whole outline starts a new domain. */
function pasteOutline(event) {
  const { selectionStart, selectionEnd, value } = event.target;
  if (selectionEnd - selectionStart < value.length) return;
  try {
    replaceDomain(readOutline(event.clipboardData.getData("text")));
    event.preventDefault();
  } catch {
    // The text goes in as it is, and `read` says what is wrong with it.
  }
}

function switchDomain(event) {
  if (event.target.value === "angle") return replaceDomain({ angle: "270deg" });
  const { angle, coarse_mesh, ...kept } = state.request;
  const outline = outlineOf(state.request);
  setRequest({ polygon: outline.length ? outline : outlineOf({ angle: "270deg" }), ...kept });
}

/** The request, or an error like the service's if a field cannot be read. */
export function readRequest() {
  if (unreadable.size) throw Object.assign(new Error("unreadable"), { faults: [...unreadable.values()] });
  return state.request;
}

export function startForm() {
  on("request", write);
  for (const name of Object.keys(READERS)) byId(name).addEventListener("input", (event) => read(event.target));
  byId("polygon").addEventListener("paste", pasteOutline);
  byId("angle-slider").addEventListener("input", (event) => change({ angle: `${event.target.value}deg` }));
  for (const radio of form.elements.domain) radio.addEventListener("change", switchDomain);
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
}
