// The worksheet: readings on one side, saved as they are typed, and their evaluation on the other.
import { api, finished, madeDocument } from "./api.js";
import { Autosave } from "./autosave.js";
import { reconcile } from "./conflict.js";
import { alertPage, button, h, say } from "./dom.js";
import { Editor, reveal } from "./editor.js";
import { Panel } from "./panel.js";
import { isEmpty } from "./paths.js";

const AS_LEFT = "inputs_after_adjustment";
const { calibration, fields, details, editable } = JSON.parse(document.getElementById("worksheet").dataset.setup);
const address = `/calibrations/${calibration.id}`;
const sheet = document.getElementById("sheet");
const panel = new Panel(async (query) => (await fetch(`${address}/panel?${query}`)).text());

const values = Object.fromEntries(["inputs", AS_LEFT, ...details.map(({ name }) => name)].map((name) => [name, calibration[name]]));
let { revision } = calibration;
let saved = structuredClone(values);
let evaluation = Promise.resolve();
let latestAnswer = 0;
const conflicts = [];

const autosave = new Autosave(save, showSaving);
const editor = new Editor(sheet, values, { readOnly: !editable, keepsReadings: true, onChange: () => autosave.touch() });

async function save() {
  const sent = structuredClone({ ...values, inputs: values.inputs ?? {} });
  const answer = await api("PATCH", address, sent, revision);
  [revision, saved] = [answer.revision, sent];
  alertPage("");
  evaluation = follow(answer);
}

function showSaving(state, error) {
  const label = document.getElementById("saving");
  label.textContent = state;
  label.className = error ? "problem" : "quiet";
  if (!error) return;
  if (error.problems?.length) panel.listProblems(editor.showProblems(error.problems, false));
  else if (error.status === 412) showConflict(error);
  else alertPage(error.message);
}

/** Nothing more is saved until the user has seen what the other one did. */
async function showConflict(error) {
  const theirs = await reconcile(editor, saved, address);
  const resume = () => {
    revision = theirs.revision;
    autosave.touch();
  };
  if (theirs.told) {
    conflicts.push(theirs.told);
    draw();
  }
  if (!conflicts.length) return resume();
  alertPage(`${error.message} ${conflicts.join(" ")} What you typed is still here, and is not saved yet. `);
  return document.getElementById("alert").append(button("Save mine", () => resume((conflicts.length = 0))));
}

function showState(state) {
  editor.references = Object.fromEntries(state.equipment.map((use) => [use.path, use]));
  editor.refresh();
  panel.listProblems(editor.showProblems(state.problems, true));
  if (state.title) document.querySelector("h1").textContent = state.title;
}

/** Shows a saved state, and its result once the worker has one. A later save takes over. */
async function follow(answer) {
  const mine = ++latestAnswer;
  try {
    showState(answer);
    if (answer.result_state === "evaluating") {
      panel.markStale("Evaluating…");
      const cancel = () => api("POST", `/jobs/${answer.job.id}/cancel`);
      await finished(answer.job.id, (job) => mine === latestAnswer && panel.showProgress(job, cancel));
      const state = await api("GET", address);
      if (mine !== latestAnswer) return;
      showState(state);
    }
    panel.showProgress(undefined);
    await panel.reload();
  } catch (error) {
    alertPage(error.message);
  }
}

/** Runs `action` once everything typed is saved and evaluated. */
async function whenSettled(action, trigger) {
  trigger.disabled = true;
  try {
    if (editable) await autosave.flush();
    await evaluation;
    alertPage("");
    await action();
  } catch (error) {
    const problems = editor.showProblems(error.problems ?? [], false);
    panel.listProblems(problems);
    alertPage(problems.length ? problems.slice(0, 3).map(({ sentence }) => sentence).join(" ") : error.message);
    if (problems[0]?.input) reveal(problems[0].input);
  }
  trigger.disabled = false;
}

function drawRuns() {
  const runs = values[AS_LEFT] ? [["inputs", "As found"], [AS_LEFT, "As left"]] : [["inputs", ""]];
  const sheets = runs.map(([key]) => h("div", {}, editor.sections(fields, key)));
  const show = (chosen) => {
    sheets.forEach((each, index) => (each.hidden = index !== chosen));
    tabs.forEach((tab, index) => tab.setAttribute("aria-pressed", index === chosen));
  };
  const tabs = runs.map(([, name], index) => button(name, () => show(index)));
  sheets.forEach((each, index) => each.addEventListener("reveal", () => show(index)));
  show(location.hash === "#as-left" ? runs.length - 1 : 0);
  if (runs.length > 1) return [h("div", { class: "tabs" }, tabs, editable && removeAsLeft()), ...sheets];
  return editable ? [...sheets, addAsLeft()] : sheets;
}

function addAsLeft() {
  const start = async () => {
    await api("POST", `${address}/as-left`);
    location.hash = "as-left";
    location.reload();
  };
  const add = button("Add a run as left", () => whenSettled(start, add));
  return h("p", { class: "between" }, add, h("span", { class: "help" }, "If you adjust the item, these readings stay as its results as found."));
}

function removeAsLeft() {
  const drop = async () => {
    await api("PATCH", address, { [AS_LEFT]: null }, revision);
    location.reload();
  };
  const remove = button("Remove the empty run as left", () => whenSettled(drop, remove), { class: "plain" });
  editor.watch(remove, () => (remove.hidden = !isEmpty(values[AS_LEFT]?.points)));
  return remove;
}

const chosenBasis = () => document.querySelector("[name=basis]:checked")?.value ?? "first-order";

function onClick(id, action) {
  const trigger = document.getElementById(id);
  trigger?.addEventListener("click", () => whenSettled(() => action(trigger), trigger));
}

onClick("submit", async () => {
  await api("POST", `${address}/submit`, undefined, revision);
  location.reload();
});

onClick("preview", async (trigger) => {
  const label = trigger.textContent;
  try {
    const job = await api("POST", `${address}/preview`, { basis: chosenBasis() });
    trigger.textContent = "Rendering…";
    await madeDocument(job);
  } finally {
    trigger.textContent = label;
  }
});

document.getElementById("approval")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const typed = new FormData(form);
  const complain = (message) => say(form.querySelector(".problem"), message);
  if (form.querySelector("[name=acknowledged]:not(:checked)")) return complain("Acknowledge each warning first.");
  form.querySelector("button").disabled = true;
  try {
    const signed = { password: typed.get("password"), acknowledged: typed.getAll("acknowledged"), basis: chosenBasis() };
    location.assign(`/certificates/${(await api("POST", `${address}/approve`, signed, revision)).certificate_id}`);
  } catch (error) {
    complain(error.message);
    form.querySelector("button").disabled = false;
  }
});

addEventListener("beforeunload", (event) => {
  // Leaving a cell is what enters it.
  document.activeElement?.blur();
  if (autosave.isPending) event.preventDefault();
});

editor.references = Object.fromEntries(calibration.equipment.map((use) => [use.path, use]));
const draw = () => sheet.replaceChildren(...drawRuns(), ...editor.sections(details));
draw();
showState(calibration);

const evaluateAgain = () => (evaluation = api("POST", `${address}/evaluate`).then(follow, (error) => alertPage(error.message)));
document.addEventListener("click", ({ target }) => target.id === "evaluate" && evaluateAgain());
if (editable && calibration.result_state === "stale") evaluateAgain();
if (calibration.result_state === "evaluating") evaluation = follow(calibration);
