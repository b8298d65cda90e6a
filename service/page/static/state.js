// What the page shows: a request, and the solution of exactly that request, if there is one.

const listeners = { request: [], solution: [], view: [] };

export const state = {
  request: {},
  solution: null, // { job, result, field }; the field arrives a moment after the result
};

export const on = (topic, listener) => listeners[topic].push(listener);
export const announce = (topic, detail = {}) => listeners[topic].forEach((listener) => listener(detail));

export function setSolution(solution) {
  state.solution = solution;
  announce("solution");
}

/** `source` is the control that made the change, which must not be rewritten under the user's hands. */
export function setRequest(request, { source = null, whole = true } = {}) {
  const empty = (value) => value == null || value === "" || value.length === 0;
  state.request = Object.fromEntries(Object.entries(request).filter(([, value]) => !empty(value)));
  state.solution = null;
  announce("request", { source, whole });
  announce("solution");
}

export const change = (fields, source = null) => setRequest({ ...state.request, ...fields }, { source, whole: false });

/** Another outline: the holes, conditions and points of the old one make no sense on it. */
export function replaceDomain(fields) {
  const { angle, polygon, holes, slits, boundary, points, coarse_mesh, ...kept } = state.request;
  setRequest({ ...fields, ...kept });
}
