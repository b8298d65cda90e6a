// The request as a curl command, a Python program or a link. The API key is never written into them.

import { linkTo } from "./address.js";
import { hasKey } from "./api.js";
import { byId } from "./dom.js";
import { showError } from "./faults.js";
import { readRequest } from "./form.js";

const dialog = byId("code-dialog");

const base = () => new URL(".", location.href).href;
const shellWord = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function curl(request) {
  const words = [
    `curl ${shellWord(`${base()}v1/solves`)} -H 'Prefer: wait=60'`,
    hasKey() && '-H "Authorization: Bearer $ECFEM_API_KEY"',
    `--json ${shellWord(JSON.stringify(request))}`,
  ];
  return words.filter(Boolean).join(" \\\n  ");
}

function pythonLiteral(value) {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return `[${value.map(pythonLiteral).join(", ")}]`;
  return typeof value === "object" ? `{${pythonItems(value).join(", ")}}` : JSON.stringify(value);
}

const pythonItems = (record) => Object.entries(record).map((item) => item.map(pythonLiteral).join(": "));

function python(request) {
  const key = hasKey() ? ', "Authorization": "Bearer " + os.environ["ECFEM_API_KEY"]' : "";
  return `${hasKey() ? "import os\n\n" : ""}import httpx

problem = {
${pythonItems(request).map((item) => `    ${item},`).join("\n")}
}
url = ${JSON.stringify(base())}
headers = {"Prefer": "wait=30"${key}}
with httpx.Client(base_url=url, headers=headers, timeout=60) as client:
    job = client.post("v1/solves", json=problem).json()
    while job["status"] in ("accepted", "running"):
        job = client.get(f"v1/jobs/{job['id']}").json()
if job["status"] != "successful":
    raise SystemExit(job.get("error") or job)
result = job["result"]
print(result["energy"], result["integral"], result["converged"], result["warnings"])
`;
}

function write() {
  const language = dialog.querySelector("input:checked").value;
  byId("code").textContent = { curl, python, link: linkTo }[language](readRequest());
  byId("copied").textContent = "";
}

async function copy() {
  try {
    await navigator.clipboard.writeText(byId("code").textContent);
    byId("copied").textContent = "Copied.";
  } catch {
    // Browsers open the clipboard only to pages on localhost or HTTPS.
    getSelection().selectAllChildren(byId("code"));
    byId("copied").textContent = "Selected; press Ctrl+C or ⌘C to copy.";
  }
}

export function startSnippets() {
  byId("show-code").addEventListener("click", () => {
    try {
      write();
      dialog.showModal();
    } catch (error) {
      showError(error);
    }
  });
  dialog.addEventListener("change", write);
  byId("copy").addEventListener("click", copy);
}
