// Draws any form from its description, keeps what is typed in one document, and puts problems at their fields.
import { cards, equations, named, outcome, typedIn } from "./composites.js";
import { control } from "./controls.js";
import { design } from "./design.js";
import { h, newId, say } from "./dom.js";
import { Grid } from "./grid.js";
import { logs } from "./logs.js";
import { get, isEmpty, join, set } from "./paths.js";
import { replies } from "./replies.js";
import { traces } from "./traces.js";
import { inWords, sentenceOf } from "./wording.js";

const grid = (editor, field, path, prefix) => editor.grids.set(path, new Grid(editor, field, prefix)).get(path).element;
const COLLECTIONS = { table: grid, readings: grid, cards, named, "named-text": named, design, logs, replies, traces };
const WIDE = { quantity: "double", term: "double", equipment: "double", words: "double", choices: "whole", picks: "whole", paragraphs: "whole", equations: "whole", boolean: "whole", outcome: "whole outcome" };

/** Room for its label and its longest choice. A worksheet has narrower columns than other forms. */
function widthFor({ label, choices = [] }) {
  const letters = Math.max(label.length - 7, ...choices.map(([, text]) => text.length));
  return letters > 32 ? "double" : letters > 18 ? "long" : "";
}

export class Editor {
  /** With `keepsReadings`, a reading that is entered can be excluded but not removed. */
  constructor(root, values, { readOnly = false, keepsReadings = false, onChange = () => {} } = {}) {
    Object.assign(this, { root, values, readOnly, keepsReadings, onChange });
    this.references = {};
    this.problems = [];
    this.watchers = [];
    this.optionalGroups = new Set();
    this.grids = new Map();
  }

  get(path) {
    return get(this.values, path);
  }

  set(path, value) {
    set(this.values, path, value);
    this.changed();
  }

  /** Like `set`, but an empty value is kept: it is there to be filled in. */
  put(path, value) {
    set(this.values, path, value, true);
    this.changed();
  }

  changed() {
    for (const group of this.optionalGroups) if (isEmpty(this.get(group))) set(this.values, group, undefined);
    this.refresh();
    this.onChange();
  }

  refresh() {
    this.watchers = this.watchers.filter(([element]) => element.isConnected);
    for (const [element, update] of [...this.watchers]) if (element.isConnected) update();
  }

  /** Runs `update` now and after every change, for as long as the element is on the page. */
  watch(element, update) {
    this.watchers.push([element, update]);
    update();
  }

  applies(field, prefix) {
    const places = (path) => {
      const [table, rest] = path.split(".*.");
      return rest ? (this.get(table) ?? []).map((_, row) => join(table, row, rest)) : [path];
    };
    const has = (wanted) => (path) => {
      const value = this.references[path]?.statement_kind ?? this.get(path)?.kind ?? this.get(path);
      return wanted.includes(value) || (wanted.includes("*") && !isEmpty(value));
    };
    return Object.entries(field.shownFor).every(([names, wanted]) => names.split("|").flatMap((name) => places(join(prefix, name))).some(has(wanted)));
  }

  /** The fields as cards, one for each section. */
  sections(fields, prefix = "") {
    const groups = [];
    for (const field of fields) {
      if (groups.at(-1)?.[0].section !== field.section) groups.push([]);
      groups.at(-1).push(field);
    }
    return groups.map((group) => this.section(group, prefix));
  }

  section(fields, prefix) {
    const [{ section: title, folded }] = fields;
    const alone = fields.length === 1 && fields[0].kind in COLLECTIONS && fields[0].kind !== "readings";
    const drawn = fields.map((field) => this.field(field, prefix, alone && title));
    const typed = fields.filter(({ variants }) => variants?.length).map((field) => typedIn(this, field, join(prefix, field.name)));
    const body = h("div", { class: "fields" }, drawn, typed);
    const heading = title && h("h2", {}, alone ? fields[0].label : title);
    const card = folded
      ? h("details", { class: "card", open: this.readOnly }, h("summary", {}, heading), body)
      : h("section", { class: "card" }, heading, body);
    this.watch(card, () => (card.hidden = drawn.every((element) => element.hidden)));
    return card;
  }

  field(field, prefix, titled = false) {
    const path = join(prefix, field.name);
    const element = h("div", { class: `field ${field.kind in COLLECTIONS ? "whole" : (WIDE[field.kind] ?? widthFor(field))}`, "data-field": path, "data-kind": field.kind, "data-label": field.label });
    const [id, problemId] = [newId(), newId()];
    const required = field.required && !this.readOnly && h("span", { class: "required", "aria-hidden": "true" });
    if (field.group) this.optionalGroups.add(join(prefix, field.group));
    if (field.kind in COLLECTIONS) {
      if (!titled) element.append(h("p", { class: "label" }, field.label, required));
      element.append(COLLECTIONS[field.kind](this, field, path, prefix));
    } else if (field.kind === "outcome") {
      element.append(h("span", { id }, field.label), outcome(this, field, path, id));
    } else if (field.kind === "boolean") {
      element.append(h("label", { class: "check" }, control(this, field, path), field.label));
    } else {
      const draw = field.kind === "equations" ? equations : control;
      element.append(h("label", { for: id }, field.label, required), draw(this, field, path, { id, "aria-describedby": problemId }));
    }
    const help = h("p", { class: "help" });
    element.append(help, h("p", { class: "problem", id: problemId, hidden: true }));
    this.watch(element, () => {
      const empty = isEmpty(this.get(path));
      element.hidden = empty && ((this.readOnly && isEmpty(field.default)) || !this.applies(field, prefix));
      say(help, this.readOnly || this.references[path]?.certificate_number ? "" : field.help);
    });
    return element;
  }

  /** The input that a problem is about: its own, else the first inside its field, else the nearest around it. */
  locate(path) {
    const inputs = [...this.root.querySelectorAll("[data-path]")].sort((a, b) => a.hidden - b.hidden);
    for (let place = path; place && place !== "inputs" && place !== "inputs_after_adjustment"; place = place.split(".").slice(0, -1).join(".")) {
      const within = (input) => input.dataset.path.startsWith(`${place}.`);
      const found = inputs.find((input) => input.dataset.path === place) ?? inputs.find(within);
      if (found) return found;
    }
    return undefined;
  }

  /** Returns each problem as a sentence with its input. With `patient`, what is only missing is not marked red. */
  showProblems(problems = this.problems, patient = this.patient) {
    Object.assign(this, { problems, patient });
    for (const input of this.root.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
    for (const notice of this.root.querySelectorAll("[data-field] > .problem")) say(notice, "");
    return problems.map(({ field: path, message }) => {
      const input = this.locate(path);
      const holder = input?.closest("[data-field]");
      const exact = this.root.querySelector(`[data-field="${CSS.escape(path)}"]`);
      const row = path.match(/\.(\d+)$/);
      const ofRow = row && input?.dataset.path.startsWith(`${path}.`) && `Row ${Number(row[1]) + 1}`;
      const name = exact?.dataset.label || ofRow || input?.dataset.name || holder?.dataset.label;
      // A label that is a plural or a clause makes no subject of a sentence, unless it is quoted.
      const isTable = ["table", "cards", "design"].includes(exact?.dataset.kind);
      const isQuoted = isTable || ["boolean", "logs", "replies", "traces"].includes(exact?.dataset.kind) || /(\b(is|are|in|from|by|to|of|on)|^\w+ts)$/.test(name);
      const subject = isQuoted ? `“${name}”` : name || inWords(path);
      const sentence = sentenceOf(subject, isTable && message === "is required" ? "needs at least one row" : message);
      if (holder && !(patient && message === "is required" && path.split(".").length < 3)) {
        input.setAttribute("aria-invalid", "true");
        const notice = holder.querySelector(":scope > .problem");
        if (notice.textContent.split("\n").length < 6) say(notice, `${notice.textContent}\n${sentence}`.trim());
      }
      return { sentence, input };
    });
  }
}

export function reveal(input) {
  for (let folded = input.closest("details"); folded; folded = folded.parentElement.closest("details")) folded.open = true;
  input.dispatchEvent(new CustomEvent("reveal", { bubbles: true }));
  input.focus();
  input.scrollIntoView({ block: "center", inline: "nearest" });
}
