// Shows where pasted columns will go before they go there, since a saved reading cannot be taken out again.
import { api } from "./api.js";
import { ask, h, labelled, select } from "./dom.js";
import { isEmpty, set } from "./paths.js";
import { looksNumeric } from "./quantity.js";
import { causeOf, readingFields, redraw } from "./reading.js";

const SHOWN_ROWS = 5;
const simplified = (name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const key = (column, role) => `${column.field.name}/${role}`;

/** `source` is { text } or { file }. */
export function paste(grid, place, source) {
  const options = {};
  const [preview, fields] = [h("div", { class: "stack" }), h("div", { class: "named" })];
  const settings = h("details", { class: "typed-in" }, h("summary", {}, "How it is read"), fields);
  const verb = source.file ? "Import" : "Paste";
  let dialog;
  let reading;

  const read = async () => {
    let table;
    let offer;
    try {
      table = await api("POST", source.file ? "/table-files" : "/pasted-tables", { ...source, ...options });
      offer = offerOf(grid, place, table, verb);
    } catch (error) {
      // Another encoding, separator or sheet may help with a file.
      if (!dialog && !(source.file && error.status === 422)) throw error;
      offer = { heading: `${verb} a table`, content: h("p", { class: "problem" }, `${causeOf(error)}.`), accept: () => "There is nothing to take." };
    }
    redraw(preview, offer.content);
    redraw(fields, readingFields(options, table, Boolean(source.file), () => (reading = read())));
    settings.open ||= !table || table.questions.length > 0;
    if (dialog) dialog.querySelector("h2").textContent = offer.heading;
    else {
      dialog = ask(offer.heading, [preview, settings], verb, async () => (await reading).accept());
      dialog.classList.add("wide");
      dialog.addEventListener("close", () => grid.focus(place));
    }
    return offer;
  };
  return (reading = read());
}

function offerOf(grid, place, table, verb) {
  const width = table.rows[0].length;
  if (!grid.isTable) {
    // One series takes a column as readily as a row.
    table.headings = table.rows.flatMap(() => table.headings);
    table.rows = [table.rows.flat()];
  }

  // An empty line holds its place only beside rows that are already there.
  if (place.row >= grid.rowCount) table.rows = table.rows.filter((row) => !isEmpty(row));

  const columns = grid.columns.filter((column) => takesPaste(column) && (column.isShown || column.applies));
  const targets = new Map(columns.flatMap(targetsOf).map((target) => [key(target.column, target.role), target]));
  const named = byHeading(table.headings, columns);
  const proposal = named.some(Boolean) ? named : byPosition(grid, place, table.rows[0].length);
  const choices = [["", "Leave out"], ...[...targets].map(([name, target]) => [name, target.label])];
  const isUnused = (index) => grid.isTable && named.some(Boolean) && table.rows.every((row) => isEmpty(row[index]));
  const proposed = (index) => (targets.has(proposal[index]) && !isUnused(index) ? proposal[index] : "");
  const selects = table.rows[0].map((_, index) => select({ "aria-label": `Pasted column ${index + 1}` }, choices, proposed(index)));

  const factor = h("input", { class: "factor", autocomplete: "off" });
  const factorField = labelled("Coverage factor k of the pasted U", factor);
  const chosen = () => selects.map((each) => targets.get(each.value));
  const lacksFactor = (column) => !chosen().some((each) => each?.column === column && each.role === "k");
  const update = () => {
    factor.required = chosen().some((each) => each?.role === "U" && lacksFactor(each.column));
    factorField.hidden = !factor.required;
  };
  update();
  const preview = previewOf(table, selects);
  preview.addEventListener("change", update);

  const accept = () => {
    const plan = chosen();
    const question = table.questions.find(({ column }) => plan.some((target, index) => target && index % width === column));
    const objection =
      (question && `In ${question.message}.`) ?? objectionTo(plan, table.headings) ?? (factor.required && !looksNumeric(factor.value) && "Give the coverage factor.");
    if (!objection) apply(grid, place, table, plan, factor.value.trim(), named.some(Boolean));
    return objection;
  };
  const overwritten = Math.min(table.rows.length, grid.rows.length - place.row);
  const notes = [
    table.dialect.caution,
    table.skipped.length > 0 && `Left out: “${table.skipped.join("”, “").slice(0, 200)}”.`,
    overwritten > 0 && `Where rows ${place.row + 1} to ${place.row + overwritten} already have these columns, they are overwritten.`,
  ].filter(Boolean).map((note) => h("p", { class: "quiet" }, note));
  const questions = table.questions.map(({ message }) => h("p", { class: "notice" }, `In ${message}.`));
  const count = grid.isTable ? `${table.rows.length} ${table.rows.length > 1 ? "rows" : "row"}` : `${table.rows[0].length} readings`;
  return { heading: `${verb} ${count}`, content: [preview, ...notes, ...questions, factorField], accept };
}

export const takesPaste = ({ isNumeric, field }) => isNumeric || (["integer", "text", "date"].includes(field.kind) && !field.choices.length);

function targetsOf(column) {
  const { label, kind } = column.field;
  const uncertain = kind === "number" || !column.isNumeric ? [] : ["U", "u", "k"].map((role) => ({ column, role, label: `${role} of ${label.toLowerCase()}` }));
  return [{ column, role: "value", label }, ...uncertain];
}

function byHeading(headings, columns) {
  let previous;
  return headings.map(({ name: written, uncertainty }) => {
    const name = written === "K" && previous ? "k" : written;
    const bare = ["U", "u", "k"].includes(name);
    const spellings = [simplified(name), simplified(name).replace(/\d+$/, "")];
    const named = (spelling) => columns.find(({ field }) => [field.symbol, field.label, field.name].some((each) => each && simplified(each) === spelling));
    const column = bare ? previous : spellings.map(named).find(Boolean);
    previous = column;
    return column ? key(column, bare ? name : (uncertainty ?? "value")) : "";
  });
}

function byPosition(grid, place, count) {
  if (!grid.isTable) return Array(count).fill(key(place.column, "value"));
  const start = grid.across.findIndex(({ column, part }) => column === place.column && part === place.part);
  return grid.across.slice(start, start + count).map(({ column, part }) => key(column, typeof part === "string" ? part : "value"));
}

function objectionTo(plan, headings) {
  if (!plan.some(Boolean)) return "Choose where at least one column goes.";
  for (const [index, target] of plan.entries()) {
    if (!target) continue;
    const { column, role, label } = target;
    const unitOf = (other) => headings[other]?.unit ?? null;
    const siblings = [...plan.keys()].filter((other) => plan[other]?.column === column && plan[other].role !== "k");
    const sameRole = (each) => each?.column === column && each.role.toLowerCase() === role.toLowerCase();
    if (plan.filter(sameRole).length > 1 && !(role === "value" && column.isSeries)) return `Only one column can be “${label}”.`;
    if (role === "k" || !column.isNumeric) continue;
    if (unitOf(index) !== null && !column.field.units.includes(unitOf(index))) return `“${headings[index].text}” is in a unit that does not fit “${label}”.`;
    const pastesValue = siblings.some((other) => plan[other].role === "value");
    const units = new Set([...siblings.map((other) => unitOf(other) ?? column.unit), ...(pastesValue ? [] : [column.unit])]);
    const present = column.filled().map((parts) => parts.unit ?? column.field.unit);
    if (present.some((unit) => !units.has(unit))) return `“${column.field.label}” already holds numbers in ${present[0] || "another unit"}. Paste in that unit.`;
    if (units.size > 1) return `The columns for “${column.field.label}” must all be in one unit, and their headings must say so.`;
  }
  return undefined;
}

function apply(grid, place, table, plan, factor, byName) {
  for (const column of new Set(plan.filter(Boolean).map((target) => target.column))) {
    const indices = (role) => [...plan.keys()].filter((index) => plan[index]?.column === column && plan[index].role === role);
    const [values, [U], [u], [k]] = ["value", "U", "u", "k"].map(indices);
    if (!column.isNumeric) {
      for (const [offset, cells] of table.rows.entries()) {
        if (!isEmpty(cells[values[0]])) set(grid.editor.values, column.path(place.row + offset), cells[values[0]]);
      }
      continue;
    }
    const unit = table.headings[values[0]]?.unit ?? column.unit;
    const first = column === place.column && typeof place.part === "number" && !(byName && grid.isTable) ? place.part : 0;
    if (!column.filled().length) Object.assign(column, { unit, length: 1, showsUncertainty: !column.isSeries && column.showsUncertainty });
    for (const [offset, cells] of table.rows.entries()) {
      column.change(place.row + offset, (parts) => {
        // A blank never wipes out what is there.
        const filled = [...values.entries()].filter(([, index]) => !isEmpty(cells[index]));
        for (const [order, index] of filled) parts.cells[first + order] = { ...parts.cells[first + order], value: cells[index] };
        if (filled.length) parts.unit = unit;
        if (!isEmpty(cells[U ?? u])) Object.assign(parts, { form: U === undefined ? "u" : "U", size: cells[U ?? u], k: factor, rest: {} });
        if (!isEmpty(cells[k])) parts.k = cells[k];
      });
    }
    column.unit = column.filled()[0]?.unit ?? (column.filled().length ? column.field.unit : column.unit);
  }
  grid.changed();
  grid.draw();
}

function previewOf({ headings, rows }, selects) {
  const line = (cells, tag) => h("tr", {}, cells.map((cell) => h(tag, {}, cell)));
  const more = rows.length - SHOWN_ROWS;
  const body = h("tbody", {}, rows.slice(0, SHOWN_ROWS).map((row) => line(row, "td")));
  const head = h("thead", {}, line(selects, "td"), headings.length > 0 && line(headings.map(({ text, unit }) => (unit && !text.includes(unit) ? `${text} (in ${unit})` : text)), "th"));
  const rest = more > 0 && h("p", { class: "help" }, `and ${more} more`);
  return h("div", {}, h("div", { class: "scroll" }, h("table", { class: "list" }, head, body)), rest);
}
