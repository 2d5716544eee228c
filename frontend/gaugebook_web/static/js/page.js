// What any page can ask for with a data attribute.
import { api, finished, madeDocument, proceed } from "./api.js";
import { alertPage } from "./dom.js";
import { Editor } from "./editor.js";
import { mountForm } from "./form.js";

const all = (selector) => document.querySelectorAll(selector);

for (const form of all("[data-form]")) mountForm(form, JSON.parse(form.dataset.form));

for (const view of all("[data-view]")) {
  const { fields, values } = JSON.parse(view.dataset.view);
  view.append(...new Editor(view, values, { readOnly: true }).sections(fields));
}

for (const opener of all("[data-open]")) {
  opener.addEventListener("click", () => document.getElementById(opener.dataset.open).showModal());
}

for (const button of all("[data-post]")) {
  const { post, method = "POST", body, then } = button.dataset;
  button.addEventListener("click", async () => {
    button.disabled = true;
    try {
      const answer = await api(method, post, body && JSON.parse(body));
      if (!("download" in button.dataset)) return proceed(then, answer);
      await madeDocument(answer);
    } catch (error) {
      alertPage(error.message);
    }
    button.disabled = false;
    return undefined;
  });
}

for (const progress of all("[data-job]")) {
  const show = (job) => {
    progress.querySelector("progress").value = job.progress;
    progress.querySelector("[role=status]").textContent = job.message;
  };
  finished(progress.dataset.job, show).then(() => location.reload(), (error) => alertPage(error.message));
}

document.getElementById("menu").addEventListener("click", ({ currentTarget: menu }) => (menu.ariaExpanded = String(menu.ariaExpanded !== "true")));

// On a phone a row becomes a block, in which each cell repeats its heading.
for (const table of all("table.list")) {
  const headings = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
  for (const cell of table.querySelectorAll(":scope > tbody > tr > td")) {
    cell.dataset.heading = headings[cell.cellIndex];
    cell.classList.toggle("blank", ["", "–"].includes(cell.textContent.trim()) && !cell.firstElementChild);
  }
}

// A page that comes back from the browser's memory would show old records and spent buttons.
addEventListener("pageshow", (event) => event.persisted && location.reload());

addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.closest("input, textarea, select, dialog")) return;
  event.preventDefault();
  document.getElementById("find").focus();
});
