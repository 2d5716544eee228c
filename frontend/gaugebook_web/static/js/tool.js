// The worksheet without a record: every change is evaluated, and nothing is saved.
import { postedFile } from "./api.js";
import { Autosave } from "./autosave.js";
import { alertPage } from "./dom.js";
import { Editor } from "./editor.js";
import { mountForm } from "./form.js";
import { workOut } from "./page_requests.js";
import { Panel } from "./panel.js";

const { method, fields, inputs } = JSON.parse(document.getElementById("worksheet").dataset.setup);
const sheet = document.getElementById("sheet");
const values = { inputs };

const panel = new Panel(async (query) => {
  const answer = await workOut(`/tools/panel?${query}`, { method, inputs: values.inputs });
  editor.references = Object.fromEntries(answer.equipment.map((use) => [use.path, use]));
  editor.refresh();
  panel.listProblems(editor.showProblems(answer.problems, true));
  return answer.html;
});
const evaluating = new Autosave(() => panel.reload(), (_, error) => alertPage(error?.message));
const onChange = () => {
  panel.markStale("Evaluating…");
  evaluating.touch();
};
const editor = new Editor(sheet, values, { onChange });
sheet.append(...editor.sections(fields, "inputs"));
onChange();

document.getElementById("worksheet").addEventListener("click", (event) => {
  const link = event.target.closest(".exports a");
  if (!link) return;
  event.preventDefault();
  postedFile(`/evaluations/export${link.search}`, { method, inputs: values.inputs }).catch((error) => alertPage(error.message));
});

const saving = document.getElementById("save");
if (saving) mountForm(saving, { ...JSON.parse(saving.dataset.setup), values: { inputs } });
