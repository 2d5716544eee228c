// Checks, results and budget beside the worksheet.
import { button, h } from "./dom.js";
import { reveal } from "./editor.js";

const MOST_PROBLEMS = 8;
const byId = (id) => document.getElementById(id);

export class Panel {
  /** `load` gives the panel's markup, for a query that says which budget is wanted. */
  constructor(load) {
    this.load = load;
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
    const markup = await this.load(new URLSearchParams({ budget: byId("budget")?.value ?? "" }));
    const fresh = new DOMParser().parseFromString(markup, "text/html");
    const [checks, results] = ["checks", "results"].map((id) => fresh.getElementById(id));
    if (mine !== this.asked) return;
    if (!results) return this.markStale("Out of date");
    byId("checks").replaceWith(checks);
    if (!("evaluated" in results.dataset)) return this.markStale("Out of date");
    const hadFocus = document.activeElement?.id === "budget";
    if (byId("all-columns")?.checked) results.querySelector("#all-columns")?.setAttribute("checked", "");
    byId("results").replaceWith(results);
    if (hadFocus) byId("budget").focus();
  }

  /** Work that takes more than a moment shows how far it is, and can be cancelled. */
  showProgress(job, cancel) {
    const bar = byId("progress");
    bar.hidden = !job;
    if (!job) return;
    bar.querySelector("progress").value = job.progress;
    bar.querySelector("span").textContent = job.message;
    bar.querySelector("button").onclick = cancel;
  }

  listProblems(problems) {
    const entry = ({ sentence, input }) => h("li", {}, input ? button(sentence, () => reveal(input), { class: "plain" }) : sentence);
    const more = problems.length - MOST_PROBLEMS;
    const inPageOrder = (a, b) => (!a.input || !b.input ? !a.input - !b.input : a.input.compareDocumentPosition(b.input) & Node.DOCUMENT_POSITION_PRECEDING ? 1 : -1);
    const entries = problems.toSorted(inPageOrder).slice(0, MOST_PROBLEMS).map(entry);
    byId("problems").hidden = !problems.length;
    byId("problems").querySelector("ul").replaceChildren(...entries, ...(more > 0 ? [h("li", { class: "quiet" }, `and ${more} more`)] : []));
  }
}
