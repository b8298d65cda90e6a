// Show a result's figures, each with its estimated error.

import { nameOf } from "./boundary.js";
import { bound, count, position, short, supported } from "./digits.js";
import { byId, html, table } from "./dom.js";
import { on, state } from "./state.js";

const SINGULAR_BELOW = 1 - 1e-9; // an exponent below 1 makes the gradient infinite
const MOST_POINTS = 200;
const ERRORS = { discrete: "u − uₕ", nodal: "Iₕu − uₕ", recovered: "u − recovered" };

const degrees = (corner) => `${short((corner.angle * 180) / Math.PI, 7)}°`;
const lines = (items) => items.map((item) => html("div", {}, item));

function figure(value, error, missing = "undefined") {
  return value === null ? [missing] : [supported(value, error), " ", html("small", {}, bound(error))];
}

function verdict({ converged }) {
  const tolerance = Number(state.request.tolerance ?? 1e-6).toExponential();
  if (converged) return ["good", `Converged to ${tolerance}`];
  if (converged === null) {
    return ["warn", "No error estimate", "At a fixed level any digit may be wrong. A tolerance gives an estimate."];
  }
  return ["bad", "Not converged", `The tolerance ${tolerance} was not reached. These are the best figures found.`];
}

function quantities(result) {
  const estimate = result.error_estimate;
  const item = (id, name, value, error) => {
    const [digits, , margin] = figure(value, error, "infinite");
    return html("div", { id }, html("dt", {}, name), html("dd", {}, html("b", {}, digits), margin));
  };
  const fluxes = result.fluxes.map((flux, index) =>
    item(`flux-${index}`, `Flux ∫∂u/∂n, ${nameOf(state.request.boundary[index])}`, flux, estimate?.fluxes[index]));
  const energy = item("energy", "Energy ∫|∇u|²", result.energy, estimate?.energy);
  return html("dl", {}, energy, item("integral", "Integral ∫u", result.integral, estimate?.integral), fluxes);
}

function points({ values, error_estimate: estimate }) {
  if (!values?.length) return [];
  const shown = values.slice(0, MOST_POINTS);
  const rows = shown.map((value, at) => [position(state.request.points[at]), figure(value, estimate?.values[at])]);
  const rest = values.length > shown.length && html("p", { class: "muted" }, "The JSON download holds the rest.");
  return [html("h2", {}, "Values"), table(["Point", "u"], rows), rest];
}

function errorNorms({ errors }) {
  if (!errors) return [];
  const norms = (kind) => ["l2", "h1", "weighted_l2"].map((norm) => errors[kind][norm]?.toExponential(2) ?? "–");
  const rows = Object.entries(ERRORS).map(([kind, name]) => [name, ...norms(kind)]);
  return [html("h2", {}, "Against the exact solution"), table(["Error", "L²", "H¹", "weighted L²"], rows)];
}

function modes(result, index) {
  const { exponents, intensity_factors: factors } = result.corners[index];
  const errors = result.error_estimate?.intensity_factors[index];
  return exponents.map((exponent, mode) => ({ exponent, factor: figure(factors[mode], errors?.[mode]) }));
}

function singularCorners(result) {
  const rows = result.corners.flatMap((corner, index) =>
    modes(result, index)
      .filter(({ exponent }) => exponent < SINGULAR_BELOW)
      .map(({ exponent, factor }) => [position(corner.position), short(exponent, 3), factor]));
  return rows.length ? [html("h2", {}, "Singular corners"), table(["Corner", "λ", "Intensity factor"], rows)] : [];
}

function allCorners(result) {
  const rows = result.corners.map((corner, index) => [
    position(corner.position),
    degrees(corner),
    html("abbr", { title: corner.sides }, corner.sides.split("-").map((side) => side[0].toUpperCase()).join("–")),
    corner.gamma.length ? lines(corner.gamma.map((gamma) => short(gamma, 3))) : "–",
    lines(corner.exponents.map((exponent) => short(exponent, 5))),
    lines(modes(result, index).map(({ factor }) => factor)),
  ]);
  return [html("h2", {}, "All corners"), table(["Corner", "Angle", "Sides", "Correction γ", "Exponents λ", "Intensity factors"], rows)];
}

function show() {
  const result = state.solution?.result;
  const [tone, word, caution] = result ? verdict(result) : ["", ""];
  Object.assign(byId("verdict"), { className: tone, textContent: word });
  for (const button of byId("downloads").children) button.disabled = !result;
  byId("corners").hidden = !result?.corners.length;
  if (!result) {
    return byId("figures").replaceChildren(html("p", { class: "muted" }, "Press Solve for this problem's figures."));
  }
  const size = `Degree ${result.degree}, level ${result.level}, ${count(result.dofs)} unknowns`;
  const content = html(
    "div",
    {},
    caution && html("p", { class: `notice ${tone}` }, caution),
    result.warnings.map(({ detail }) => html("p", { class: "notice warn" }, detail)),
    quantities(result),
    html("p", { class: "muted" }, `${size}, ${short(result.timings.total, 2)} s`),
    points(result),
    errorNorms(result),
    singularCorners(result),
  );
  byId("figures").replaceChildren(content);
  byId("corners").replaceChildren(...allCorners(result));
}

export const startResults = () => on("solution", show);
