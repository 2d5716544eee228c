// A balance's traces: a row of settings for each, and the plot of the one at the cursor.
import { api, lookUp } from "./api.js";
import { ask, button, h, labelled, say, select } from "./dom.js";
import { Grid } from "./grid.js";
import { isEmpty, join } from "./paths.js";
import { asUpload, causeOf } from "./reading.js";
import { tracePlot } from "./trace_plot.js";

const SETTINGS = ["text", "unit", "sample_interval", "reduction", "switch_on", "fit_from", "fit_to", "switch_times", "settling"];
const TIMES = ["switch_on", "fit_from", "fit_to", "switch_times"];

export function traces(editor, field, path, prefix) {
  const grid = new Grid(editor, { ...field, kind: "table", fixedRows: true, children: field.children.filter(({ name }) => name !== "text") }, prefix);
  editor.grids.set(path, grid);
  const figure = h("figure", { class: "trace" });
  const refusal = h("p", { class: "problem", role: "alert", hidden: true });
  let shownRow = 0;
  let shownFor;

  const reduce = async (row) => {
    const named = editor.get(join(prefix, "force_balance")) ?? editor.get(join(prefix, "item"));
    const rig = named?.equipment_id ? (await lookUp(`/equipment/${named.equipment_id}`)).properties : named;
    const settings = Object.fromEntries(SETTINGS.map((name) => [name, row[name]]));
    return api("POST", "/balance-traces", { ...settings, upward: editor.get(join(prefix, "upward")), scale_interval: rig?.scale_interval ?? 0.01 });
  };

  const show = async () => {
    const [index, row] = [shownRow, grid.rows[shownRow]];
    const wanted = JSON.stringify([index, row, editor.get(join(prefix, "upward"))]);
    grid.element.hidden = !grid.rows.length;
    if (wanted === shownFor) return;
    shownFor = wanted;
    const answer = row && (await reduce(row).catch((error) => ({ problems: error.problems?.length ? error.problems : [{ message: error.message }] })));
    if (wanted !== shownFor) return;
    const move = (name, value) => {
      editor.set(join(path, index, name), value);
      grid.draw();
    };
    const again = () => {
      for (const name of TIMES) delete row[name];
      editor.changed();
      grid.draw();
    };
    const found = answer?.reduced && `${Math.abs(answer.reduced.mass).toFixed(3)} mg, with u = ${answer.reduced.u.toPrecision(2)} mg`;
    const caption = row && h("figcaption", {}, h("strong", {}, row.name || `Trace ${index + 1}`), " ", found || h("span", { class: "problem" }, sentences(answer.problems, field)));
    const tools = row && !editor.readOnly && h("div", { class: "toolbar" }, button("Propose the times again", again), h("span", { class: "help" }, "Drag a line, or type its time in the table."));
    figure.replaceChildren(...[caption, answer?.times && tracePlot(answer, row, editor.readOnly ? undefined : move), tools].filter(Boolean));
  };
  grid.element.addEventListener("focusin", ({ target }) => show((shownRow = target.closest("tbody tr")?.sectionRowIndex ?? shownRow)));
  editor.watch(figure, show);

  /** All of them or none, since a trace that is saved cannot be taken out again. */
  const add = async (files, shared) => {
    const rows = [];
    const faults = [];
    for (const { name, text } of files) {
      const row = { name, text, ...shared };
      const answer = await reduce(row).catch((error) => ({ problems: error.problems?.length ? error.problems : [{ message: error.message }] }));
      if ([...grid.rows, ...rows].some((other) => other.text === text)) faults.push(`${name}: It is on this worksheet already.`);
      else if (answer.reduced) rows.push({ ...row, ...answer.reduced.settings });
      else faults.push(`${name}: ${sentences(answer.problems, field)}`);
    }
    if (faults.length) return faults.join("\n");
    shownRow = grid.rows.length;
    editor.set(path, [...grid.rows, ...rows]);
    grid.reload();
    return undefined;
  };

  const onchange = async ({ target }) => {
    try {
      const chosen = [...target.files].sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
      const files = await Promise.all(chosen.map(async (file) => api("POST", "/text-files", { file: await asUpload(file) })));
      say(refusal, "");
      if (files.length) askAboutTraces(field, grid.rows.at(-1), files, add);
    } catch (error) {
      say(refusal, `Nothing was imported. ${causeOf(error)}.`);
    }
    target.value = "";
  };
  const upload = h("input", { type: "file", multiple: true, "aria-label": "Upload traces", "data-path": path, onchange });
  const pasting = button("Paste a trace…", () => askAboutTraces(field, grid.rows.at(-1), undefined, add, `Pasted ${grid.rows.length + 1}`));
  return h("div", { class: "stack" }, !editor.readOnly && h("div", { class: "joined" }, upload, pasting), refusal, grid.element, figure);
}

function sentences(problems, field) {
  const subject = (name) => (name === "text" ? "The trace" : field.children.find((child) => child.name === name)?.label);
  return problems.map(({ field: name, message }) => `${[subject(name), message].filter(Boolean).join(message.startsWith("line") ? ": " : " ")}.`).join(" ");
}

function askAboutTraces(field, last, files, add, pastedName) {
  const child = (name) => field.children.find((each) => each.name === name);
  const input = (name) => (child(name).choices.length ? select({}, child(name).choices, last?.[name] ?? child(name).default) : h("input", { value: name === "voltage" ? "" : last?.[name] }));
  const inputs = Object.fromEntries(["frequency", "level", "voltage", "unit", "sample_interval", "reduction"].map((name) => [name, input(name)]));
  const text = !files && h("textarea", { rows: 6, class: "source", required: true });
  const fields = Object.entries(inputs).map(([name, each]) => labelled(child(name).label + (child(name).unit ? ` in ${child(name).unit}` : ""), each));
  const help = h("p", { class: "quiet" }, "These go to every row, and can be changed there. A trace with times of its own needs no time between readings.");
  const accept = () => {
    const typed = Object.entries(inputs).filter(([name, { value }]) => !isEmpty(value) && value !== child(name).default);
    return add(files ?? [{ name: pastedName, text: text.value }], Object.fromEntries(typed.map(([name, { value }]) => [name, value])));
  };
  ask(files ? `Import ${files.length} ${files.length > 1 ? "traces" : "trace"}` : "Paste a trace", [text && labelled("Readings", text), h("div", { class: "members" }, fields), help], "Import", accept).classList.add("wide");
}
