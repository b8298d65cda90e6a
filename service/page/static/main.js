// Start the page's parts, and connect the buttons that call the service.

import { recall, remember } from "./address.js";
import { call, callForJson, runJob } from "./api.js";
import { compare } from "./compare.js";
import { startConditions } from "./conditions.js";
import { byId, html, save } from "./dom.js";
import { showError } from "./faults.js";
import { withRange } from "./field.js";
import { readRequest, startForm } from "./form.js";
import { startPicture } from "./picture.js";
import { startResults } from "./results.js";
import { startSketching } from "./sketch.js";
import { startSnippets } from "./snippets.js";
import { on, setRequest, setSolution, state } from "./state.js";
import { runTask, startTasks } from "./task.js";

const ADDRESS_PAUSE = 300; // milliseconds; browsers limit how often a page may change its address
const examples = await callForJson("static/examples.json");
let addressTimer = null;

function solve() {
  return runTask(async (report, signal) => {
    const request = readRequest();
    remember(request, { step: false });
    const solution = await runJob("v1/solves", request, report, signal);
    setSolution(solution);
    report({ progress: 100, message: "Drawing" });
    setSolution({ ...solution, field: withRange(await callForJson(`${solution.job}/solution.json`, { signal })) });
  });
}

async function download(format) {
  const { job, result } = state.solution;
  if (format === "json") return save(new Blob([JSON.stringify(result, null, 2)]), "result.json");
  save(await (await call(`${job}/solution.${format}`)).blob(), `solution.${format}`);
}

function markExample() {
  const text = (request) => JSON.stringify(Object.entries(request).sort());
  const current = examples.find(({ request }) => text(request) === text(state.request));
  examples.forEach((example, index) => byId("examples").children[index].setAttribute("aria-pressed", example === current));
  byId("about").textContent = current?.about ?? "";
}

/** A link's problem waits for Solve, or any other site could set a local service to work. */
function openAddress() {
  let request = null;
  try {
    request = recall();
  } catch {
    setRequest(examples[0].request, { source: location });
    return showError(new Error("The address holds no readable problem; it may have been cut short. This is the first example."));
  }
  setRequest(request ?? examples[0].request, { source: location });
  if (!request) solve();
}

for (const start of [startTasks, startForm, startConditions, startSketching, startPicture, startResults, startSnippets]) {
  start();
}
for (const { title, request } of examples) {
  const click = () => (setRequest(request), solve());
  byId("examples").append(html("button", { type: "button", click }, title));
}
on("request", ({ whole, source }) => {
  markExample();
  byId("comparison").hidden = true;
  clearTimeout(addressTimer);
  if (!whole) addressTimer = setTimeout(() => remember(state.request, { step: false }), ADDRESS_PAUSE);
  else if (source !== location) remember(state.request, { step: true });
});
byId("problem").addEventListener("submit", (event) => (event.preventDefault(), solve()));
byId("compare").addEventListener("click", () => runTask((report, signal) => compare(readRequest(), report, signal)));
for (const button of byId("downloads").children) {
  button.addEventListener("click", () => download(button.dataset.format).catch(showError));
}
for (const button of document.querySelectorAll("[data-close]")) {
  button.addEventListener("click", () => button.closest("dialog").close());
}
addEventListener("hashchange", openAddress);
openAddress();
