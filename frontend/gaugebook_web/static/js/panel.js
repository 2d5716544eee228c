// Checks, results and budget beside the worksheet.
import { button, h } from "./dom.js";
import { reveal } from "./editor.js";

const MOST_PROBLEMS = 8;
const byId = (id) => document.getElementById(id);

export class Panel {
  constructor(calibrationId) {
    this.address = `/calibrations/${calibrationId}/panel`;
    this.asked = 0;
    document.querySelector(".panel").addEventListener("change", ({ target }) => target.id === "budget" && this.reload());
  }

  /** An earlier result stays in view, but is never taken for the present one. */
  markStale(label) {
    const results = byId("results");
    if ("evaluated" in results.dataset || label !== "Out of date") results.dataset.stale = label;
    else delete results.dataset.stale;
    byId("checks").querySelector(".good")?.remove();
  }

  async reload() {
    const mine = ++this.asked;
    const response = await fetch(`${this.address}?${new URLSearchParams({ budget: byId("budget")?.value ?? "" })}`);
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    const [checks, results] = ["checks", "results"].map((id) => fresh.getElementById(id));
    if (mine !== this.asked || !results) return;
    byId("checks").replaceWith(checks);
    if (!("evaluated" in results.dataset)) return this.markStale("Out of date");
    const hadFocus = document.activeElement?.id === "budget";
    if (byId("all-columns")?.checked) results.querySelector("#all-columns")?.setAttribute("checked", "");
    byId("results").replaceWith(results);
    if (hadFocus) byId("budget").focus();
  }

  listProblems(problems) {
    const entry = ({ sentence, input }) => h("li", {}, input ? button(sentence, () => reveal(input), { class: "plain" }) : sentence);
    const more = problems.length - MOST_PROBLEMS;
    const entries = problems.slice(0, MOST_PROBLEMS).map(entry);
    byId("problems").hidden = !problems.length;
    byId("problems").querySelector("ul").replaceChildren(...entries, ...(more > 0 ? [h("li", { class: "quiet" }, `and ${more} more`)] : []));
  }
}
