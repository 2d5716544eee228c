// Shows where pasted columns will go before they go there, since a saved reading cannot be taken out again.
import { api } from "./api.js";
import { ask, h, labelled, select } from "./dom.js";
import { isEmpty } from "./paths.js";
import { looksNumeric } from "./quantity.js";

const SHOWN_ROWS = 5;
const simplified = (name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const key = (column, role) => `${column.field.name}/${role}`;

export async function paste(grid, place, text) {
  const table = await api("POST", "/pasted-tables", { text });
  if (!grid.isTable) {
    // One series takes a column as readily as a row.
    table.headings = table.rows.flatMap(() => table.headings);
    table.rows = [table.rows.flat()];
  }

  // An empty line holds its place only beside rows that are already there.
  if (place.row >= grid.rowCount) table.rows = table.rows.filter((row) => !isEmpty(row));

  const columns = grid.columns.filter((column) => column.isNumeric && (column.isShown || column.applies));
  const targets = new Map(columns.flatMap(targetsOf).map((target) => [key(target.column, target.role), target]));
  const named = byHeading(table.headings, columns);
  const proposal = named.some(Boolean) ? named : byPosition(grid, place, table.rows[0].length);
  const choices = [["", "Leave out"], ...[...targets].map(([name, target]) => [name, target.label])];
  const selects = table.rows[0].map((_, index) => select({ "aria-label": `Pasted column ${index + 1}` }, choices, proposal[index]));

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
    const objection = objectionTo(plan, table.headings) ?? (factor.required && !looksNumeric(factor.value) && "Give the coverage factor.");
    if (!objection) apply(grid, place, table, plan, factor.value.trim(), named.some(Boolean));
    return objection;
  };
  const overwritten = Math.min(table.rows.length, grid.rows.length - place.row);
  const notes = [
    table.skipped.length > 0 && `Left out above the headings: “${table.skipped.join(" ").slice(0, 200)}”.`,
    overwritten > 0 && `Where rows ${place.row + 1} to ${place.row + overwritten} already have these columns, they are overwritten.`,
  ].filter(Boolean).map((note) => h("p", { class: "quiet" }, note));
  const count = grid.isTable ? `${table.rows.length} ${table.rows.length > 1 ? "rows" : "row"}` : `${table.rows[0].length} readings`;
  const dialog = ask(`Paste ${count}`, [preview, notes, factorField], "Paste", accept);
  dialog.classList.add("wide");
  dialog.addEventListener("close", () => grid.focus(place));
}

function targetsOf(column) {
  const { label, kind } = column.field;
  const uncertain = kind === "number" ? [] : ["U", "u", "k"].map((role) => ({ column, role, label: `${role} of ${label.toLowerCase()}` }));
  return [{ column, role: "value", label }, ...uncertain];
}

function byHeading(headings, columns) {
  let previous;
  return headings.map(({ name, uncertainty }) => {
    const bare = ["U", "u", "k"].includes(name);
    const spellings = [simplified(name), simplified(name).replace(/\d+$/, "")];
    const fits = ({ field }) => [field.symbol, field.label, field.name].some((each) => each && spellings.includes(simplified(each)));
    const column = bare ? previous : columns.find(fits);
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
    if (role === "k") continue;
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
  const head = h("thead", {}, line(selects, "td"), headings.length > 0 && line(headings.map(({ text }) => text), "th"));
  const rest = more > 0 && h("p", { class: "help" }, `and ${more} more`);
  return h("div", {}, h("div", { class: "scroll" }, h("table", { class: "list" }, head, body)), rest);
}
