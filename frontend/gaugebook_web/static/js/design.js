// A weighing design as a matrix of + and −, whose columns are the weights chosen above it.
import { lookUp } from "./api.js";
import { askForTemplate } from "./design_templates.js";
import { alertPage, button, h } from "./dom.js";
import { isEmpty, join } from "./paths.js";

const GROUPS = [["R", "references"], ["T", "items"], ["C", "check_standards"]];
const SIDES = [[1, "plus"], [-1, "minus"]];
const SIGNS = { 1: ["+", "plus"], "-1": ["−", "minus"], 0: ["", "not used"] };

const labelsOn = (side) => String(side ?? "").toUpperCase().match(/[^\s,+]+/g) ?? [];
const signOf = (row, label) => SIDES.find(([, side]) => labelsOn(row?.[side]).includes(label))?.[0] ?? 0;

export function design(editor, field, path, prefix) {
  const holder = h("div", { class: "grid design" });
  const toolbar = h("div", { class: "toolbar" });
  const rows = () => editor.get(path) ?? [];
  let weights = [];
  let drawnFor;

  const store = (changed, focus) => {
    while (changed.length && isEmpty([changed.at(-1).plus, changed.at(-1).minus])) changed.pop();
    editor.set(path, changed);
    draw();
    if (focus) cellAt(...focus)?.focus();
  };
  const cellAt = (row, column) => holder.querySelector("tbody").rows[row]?.querySelectorAll("[data-sign]")[column];

  /** Whatever names a later comparison moves up with it. */
  const removeRow = (index) => {
    const grids = ["cycles", "added_weights", "climate"].map((name) => editor.grids.get(join(prefix, name)));
    const numberOf = (row, grid) => Number(row.comparison ?? (grid.field.name === "climate" ? 0 : 1));
    if (grids.some((grid) => grid.rows.some((row) => !row.excluded && numberOf(row, grid) === index + 1))) {
      return alertPage(`Comparison ${index + 1} has readings. Exclude them first, or give them another number.`);
    }
    for (const grid of grids) {
      for (const row of grid.rows) if (numberOf(row, grid) > index + 1) row.comparison = numberOf(row, grid) - 1;
      grid.draw();
    }
    return store(rows().toSpliced(index, 1));
  };

  const place = (index, column, sign) => {
    const changed = [...rows()];
    const row = { step: changed.at(-1)?.step ?? 1, ...changed[index] };
    const signs = weights.map(({ label }, other) => (other === column ? sign : signOf(row, label)));
    for (const [each, side] of SIDES) row[side] = weights.filter((_, other) => signs[other] === each).map(({ label }) => label).join(" ");
    changed[index] = row;
    if (isEmpty([row.plus, row.minus]) && index < changed.length - 1) return removeRow(index);
    return store(changed, [index, column]);
  };

  const cell = (row, index) => (weight, column) => {
    const sign = signOf(row, weight.label);
    const onkeydown = (event) => {
      const typed = { "+": 1, "=": 1, "-": -1, 0: 0, Delete: 0, Backspace: 0 }[event.key];
      const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
      if (event.ctrlKey || event.metaKey || (typed === undefined && !step)) return;
      event.preventDefault();
      if (typed !== undefined) place(index, column, typed);
      const [down, across] = step ?? [0, 1];
      cellAt(index + down, column + across)?.focus();
    };
    const attributes = {
      "aria-label": `Comparison ${index + 1}, ${weight.label}: ${SIGNS[sign][1]}`,
      "data-sign": sign,
      "data-path": column ? null : join(path, index, "plus"),
      "data-name": `Comparison ${index + 1}`,
      tabindex: column ? -1 : null,
      disabled: editor.readOnly,
      onkeydown,
    };
    return h("td", {}, button(SIGNS[sign][0], () => place(index, column, sign === 1 ? -1 : sign + 1), attributes));
  };

  const line = (row, index) => {
    const onchange = ({ target }) => editor.set(join(path, index, "step"), target.value);
    const step = row && h("input", { class: "factor", value: row.step ?? 1, "aria-label": `Step of comparison ${index + 1}`, readonly: editor.readOnly, onchange });
    const fault = row && imbalance(row, weights);
    const state = h("td", { class: `state ${fault ? "bad" : "quiet"}` }, fault || (row && "Balances"));
    const remove = row && !editor.readOnly && button("×", () => removeRow(index), { "aria-label": `Remove comparison ${index + 1}`, tabindex: -1 });
    const isNext = row && index > 0 && String(row.step ?? 1) !== String(rows()[index - 1].step ?? 1);
    const number = h("th", { scope: "row", class: "row-number" }, index + 1);
    return h("tr", { class: isNext && "next-step" }, number, h("td", {}, step), state, weights.map(cell(row, index)), !editor.readOnly && h("td", {}, remove));
  };

  const draw = () => {
    const { scrollLeft = 0, scrollTop = 0 } = holder.firstChild ?? {};
    const heading = (text, ...more) => h("th", { scope: "col" }, text, more);
    const names = weights.map(({ label, name }) => heading(label, h("span", { class: "aside" }, name)));
    const head = h("thead", {}, h("tr", {}, h("th", { scope: "col", class: "row-number" }, "No."), heading("Step"), heading("Nominal values"), names, !editor.readOnly && h("td")));
    const body = h("tbody", {}, (editor.readOnly ? rows() : [...rows(), undefined]).map(line));
    const table = h("div", { class: "scroll", tabindex: editor.readOnly ? 0 : null }, h("table", { "aria-label": field.label }, head, body));
    holder.replaceChildren(weights.length > 1 ? table : h("p", { class: "quiet", "data-path": path }, "Choose the weights first. Each becomes a column here."));
    holder.firstChild.scrollTo(scrollLeft, scrollTop);
    toolbar.hidden = editor.readOnly || weights.length < 2;
    if (holder.isConnected) editor.showProblems();
  };

  const append = (added) => store([...rows(), ...added]);
  toolbar.append(
    button("Add from a template…", () => askForTemplate(field.data.templates, weights, rows(), append)),
    h("span", { class: "help" }, "Click a cell, or type +, − and 0."),
  );
  editor.watch(holder, async () => {
    const slots = GROUPS.flatMap(([letter, name]) => (editor.get(join(prefix, name)) ?? []).map((row, index) => [letter + (index + 1), row.weight]));
    const wanted = JSON.stringify(slots);
    if (wanted === drawnFor) return;
    drawnFor = wanted;
    const found = await Promise.all(slots.map(weightIn));
    if (wanted === drawnFor) draw((weights = found));
  });
  return h("div", {}, holder, toolbar);
}

async function weightIn([label, slot]) {
  const known = slot?.equipment_id ? (await lookUp(`/equipment/${slot.equipment_id}`).catch(() => ({}))).properties : slot;
  const grams = Number(known?.nominal_value?.value ?? known?.nominal_value) || 0;
  return { label, grams, name: grams ? asMarked(grams) + (known.mark ?? "") : "?" };
}

function asMarked(grams) {
  const [size, unit] = grams >= 1000 ? [1000, "kg"] : grams >= 1 || !grams ? [1, "g"] : [0.001, "mg"];
  return `${Number((grams / size).toPrecision(10))}\u00a0${unit}`;
}

function imbalance(row, weights) {
  const unknown = labelsOn(`${row.plus ?? ""} ${row.minus ?? ""}`).find((label) => !weights.some((weight) => weight.label === label));
  const [plus, minus] = SIDES.map(([sign]) => weights.reduce((sum, { label, grams }) => sum + (signOf(row, label) === sign ? grams : 0), 0));
  if (unknown) return `${unknown} is not among the weights`;
  return !plus || Math.abs(plus - minus) > 1e-9 * plus ? `${asMarked(plus)} against ${asMarked(minus)}` : "";
}
