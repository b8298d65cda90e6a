// Show each fault beside the field that its pointer names, and any other above the Solve button.

import { byId, html } from "./dom.js";

const [form, general] = [byId("problem"), byId("general-fault")];

function controlFor(pointer) {
  const [, name, index] = pointer.split("/");
  const candidates = [name === "boundary" && byId(`boundary-${index}`), name && byId(name)];
  return candidates.find((control) => control && control.form === form && control.closest(".field:not([hidden])"));
}

export function clearFaults() {
  general.hidden = true;
  general.textContent = "";
  form.querySelectorAll(".fault").forEach((message) => message.remove());
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
}

/** Returns the control at fault, if the form has one. */
export function showFault({ pointer = "", detail }) {
  const control = controlFor(pointer);
  if (!control) {
    general.hidden = false;
    general.append(pointer.length > 1 ? `${pointer.slice(1)}: ${detail} ` : `${detail} `);
    return null;
  }
  const id = `${control.id}-fault`;
  if (!byId(id)) control.closest(".field").append(html("p", { id, class: "fault", role: "alert" }));
  byId(id).append(`${detail} `);
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  control.closest("details")?.setAttribute("open", "");
  return control;
}

export function showError(error) {
  clearFaults();
  const controls = (error.faults ?? [{ detail: error.message }]).map(showFault);
  (controls.find(Boolean) ?? general).scrollIntoView({ block: "nearest" });
  controls.find(Boolean)?.focus();
}
