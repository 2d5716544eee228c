// Sends a DCC to be read, and shows what came of it.
import { h, say } from "./dom.js";

const LARGEST_FILE = 20 * 2 ** 20;
const MOST_ROWS = 2000;
const ROLES = { result: "", condition: "Condition", "before-adjustment": "Before adjustment" };

async function read(file) {
  if (file.size > LARGEST_FILE) throw new Error("The file is larger than 20 MiB.");
  const headers = { "Content-Type": "application/octet-stream", "X-CSRF-Token": document.querySelector("meta[name=csrf-token]").content };
  const response = await fetch("/api/v1/external-certificates/dcc", { method: "POST", headers, body: file }).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  const [problem] = answer.errors ?? [];
  throw new Error(problem ? `The file ${problem.message}.` : (answer.detail ?? `The server answered ${response.status}.`));
}

function table(label, headings, rows) {
  const head = h("thead", {}, h("tr", {}, headings.map((heading) => h("th", { scope: "col" }, heading))));
  const body = h("tbody", {}, rows.map((cells) => h("tr", {}, cells.map((cell) => h("td", {}, cell)))));
  return h("div", { class: "scroll", tabindex: 0 }, h("table", { class: "list", "aria-label": label }, head, body));
}

const aside = (text) => text && h("div", { class: "quiet help" }, text);

export const placeOf = ({ role, heading }) => [ROLES[role], heading].filter(Boolean).join(": ");

function quantities(title, listed, open) {
  const rows = listed.flatMap((quantity) => {
    const name = [quantity.name, aside(placeOf(quantity))];
    if (!quantity.points.length) return [[name, quantity.text, "", "", ""]];
    return quantity.points.map(({ value, U, k, u }, index) => [index ? "" : name, value ?? "–", quantity.unit || "1", U ?? (u && `u = ${u}`), k]);
  });
  const more = rows.length > MOST_ROWS && h("p", { class: "inset quiet" }, `${rows.length - MOST_ROWS} more values are not shown.`);
  const summary = h("summary", {}, h("h2", {}, `${title} (${listed.length})`));
  const shown = table(title, ["Quantity", "Value", "Unit", h("i", {}, "U"), h("i", {}, "k")], rows.slice(0, MOST_ROWS));
  return listed.length > 0 && h("details", { class: "card", open }, summary, shown, more);
}

function itemRow({ name, manufacturer, model, identifications, matches }) {
  const found = matches.map(({ label, by, is_conclusive }) => h("div", {}, label, aside(`By ${by}${is_conclusive ? "" : ", which may be chance"}`)));
  return [
    [name, aside([manufacturer, model].filter(Boolean).join(", "))],
    identifications.map((each) => h("div", {}, `${each.name || "Number"}: ${each.value}`)),
    found.length ? found : "No match",
  ];
}

function shown(draft) {
  const opening = `${draft.number} of ${draft.issuer}, calibrated on ${draft.calibrated_on}. DCC schema ${draft.schema_version}.`;
  const notes = draft.notes.map((note) => h("p", { class: "notice inset" }, note));
  const items = table("Items of the DCC", ["Item", "Identification", "In the register"], draft.items.map(itemRow));
  return [
    h("section", { class: "card" }, h("h2", {}, "What was read"), h("p", { class: "inset", role: "status" }, opening), notes, items),
    quantities("Put into the form", draft.mapped, false),
    quantities("Read, but not put into the form", draft.unmapped, !draft.statements.length),
  ].filter(Boolean);
}

/** `onRead` gets the draft and the file. A refused file changes nothing but the message. */
export function offerUpload(onRead) {
  const [input, problem, place] = ["dcc-file", "dcc-problem", "dcc-read"].map((id) => document.getElementById(id));
  input.addEventListener("change", async () => {
    const [file] = input.files;
    if (!file) return;
    try {
      const draft = await read(file);
      if (file !== input.files[0]) return;
      say(problem, "");
      place.replaceChildren(...shown(draft));
      onRead(draft, file);
    } catch (error) {
      say(problem, error.message);
    }
  });
}
