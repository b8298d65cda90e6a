// The controls for boundary conditions: the list in the form, and the dialog that an edge opens.

import { capitalised, datum, entryFor, kindOf, nameOf, partOf, withCondition } from "./boundary.js";
import { byId, html } from "./dom.js";
import { change, on, state } from "./state.js";

const LABELS = { dirichlet: "u =", neumann: "∂u/∂n =", flux: "∫∂u/∂n =" };
const CHOICES = {
  neumann: "Neumann: the outward derivative",
  dirichlet: "Dirichlet: the value of u",
  flux: "Floating: a constant u, with a total flux",
  default: "As the rest of the boundary",
};
const [list, dialog] = [byId("boundary"), byId("edge-dialog")];
const [kind, value, whole] = ["edge-kind", "edge-value", "edge-whole"].map(byId);
let edited = null;

const options = (labels, canFloat) =>
  Object.entries(labels)
    .filter(([name]) => canFloat || name !== "flux")
    .map(([name, label]) => html("option", { value: name }, label));

function listItem(entry, index) {
  const name = nameOf(entry);
  const select = html("select", { "aria-label": `Condition on ${name}` }, options(LABELS, !entry.edges));
  const input = html("input", { id: `boundary-${index}`, placeholder: "0" });
  select.value = kindOf(entry);
  input.value = entry[kindOf(entry)] ?? "";
  const edit = (event) => {
    const { dirichlet, neumann, flux, ...part } = entry;
    event.currentTarget.className = `field ${select.value}`;
    change({ boundary: state.request.boundary.with(index, { ...part, ...datum(select.value, input.value) }) }, list);
  };
  const remove = () => {
    change({ boundary: state.request.boundary.toSpliced(index, 1) });
    byId("dirichlet").focus();
  };
  const button = html("button", { type: "button", "aria-label": `Remove the condition on ${name}`, click: remove }, "×");
  return html(
    "li",
    { class: `field ${kindOf(entry)}`, input: edit },
    html("label", { for: input.id }, capitalised(name)),
    html("div", { class: "row" }, select, input, button),
  );
}

function enableControls() {
  value.disabled = kind.value === "default";
  whole.disabled = kind.value === "flux";
  whole.checked ||= whole.disabled;
}

export function editEdge(edge, afterwards) {
  edited = edge;
  const entry = entryFor(state.request, edge);
  const isCut = edge.chain.kind !== "outline";
  byId("edge-title").textContent = capitalised(nameOf({ ...partOf(edge.chain), edges: [edge.number] }));
  kind.replaceChildren(...options(CHOICES, isCut));
  kind.value = entry ? kindOf(entry) : "default";
  value.value = entry?.[kindOf(entry)] ?? "";
  whole.checked = isCut && !entry?.edges;
  byId("edge-whole-label").hidden = !isCut;
  whole.nextElementSibling.textContent = `On the whole ${edge.chain.kind}`;
  enableControls();
  dialog.addEventListener("close", afterwards, { once: true });
  dialog.showModal();
}

export function startConditions() {
  on("request", ({ source }) => {
    if (source !== list) list.replaceChildren(...(state.request.boundary ?? []).map(listItem));
  });
  kind.addEventListener("change", enableControls);
  dialog.addEventListener("submit", () => {
    const condition = kind.value === "default" ? null : datum(kind.value, value.value);
    change({ boundary: withCondition(state.request, edited, whole.checked, condition) });
  });
}
