// Read and edit a request's `boundary` entries.

import { edgesOf } from "./geometry.js";
import { numberOrText } from "./outline-text.js";

export const kindOf = (entry) => ["neumann", "flux"].find((kind) => entry?.[kind] != null) ?? "dirichlet";

/** A flux is a number; the other data are formulas. */
export const datum = (kind, text) => ({ [kind]: kind === "flux" ? numberOrText(text || "0") : text || "0" });

export const partOf = (chain) => (chain.kind === "outline" ? {} : { [chain.kind]: chain.index });

const isOn = (entry, chain) => ["hole", "slit"].every((kind) => (entry[kind] ?? null) === (partOf(chain)[kind] ?? null));

export function entryFor(request, { chain, number }) {
  return request.boundary?.find((entry) => isOn(entry, chain) && (entry.edges?.includes(number) ?? true));
}

export function nameOf({ edges, hole, slit }) {
  const words = [
    edges && `edge${edges.length > 1 ? "s" : ""} ${edges.join(", ")}`,
    hole != null && `hole ${hole}`,
    slit != null && `slit ${slit}`,
  ];
  return words.filter(Boolean).join(" of ");
}

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** The entries, with `condition` on the edge or on its whole chain. A null condition leaves the default. */
export function withCondition(request, { chain, number }, whole, condition) {
  const others = (request.boundary ?? []).flatMap((entry) => {
    if (!isOn(entry, chain)) return [entry];
    // A floating constant cannot hold on part of a hole.
    if (whole || kindOf(entry) === "flux") return [];
    const edges = (entry.edges ?? edgesOf(chain).map((edge) => edge.number)).filter((other) => other !== number);
    return edges.length ? [{ ...entry, edges }] : [];
  });
  if (!condition) return others;
  return [...others, { ...partOf(chain), ...(whole ? {} : { edges: [number] }), ...condition }];
}
