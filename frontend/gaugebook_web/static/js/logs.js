// Takes a comparator's log: its text is kept as it is, and its cycles go into the grid of cycles.
import { api } from "./api.js";
import { ask, h, say } from "./dom.js";
import { isEmpty, join } from "./paths.js";
import { asUpload } from "./reading.js";

export function logs(editor, field, path, prefix) {
  const refusal = h("p", { class: "problem", role: "alert", hidden: true });
  const onchange = async ({ target }) => {
    const [file] = target.files;
    if (!file) return;
    try {
      const log = await api("POST", "/comparator-logs", { file: await asUpload(file) });
      if (editor.get(path)?.some(({ text }) => text === log.text)) throw new Error("It is on this worksheet already.");
      say(refusal, "");
      offer(log, editor, path, editor.grids.get(join(prefix, "cycles")));
    } catch (error) {
      say(refusal, ["Nothing was imported.", ...(error.problems?.length ? error.problems.map(({ message }) => `The file: ${message}.`) : [error.message])].join("\n"));
    }
    target.value = "";
  };
  return h("div", {}, keptTexts(editor, path), !editor.readOnly && h("input", { type: "file", "aria-label": "Upload a log", "data-path": path, onchange }), refusal);
}

export function keptTexts(editor, path) {
  const kept = h("ul", { class: "logs" });
  editor.watch(kept, () => {
    const entry = ({ name, text }) => h("li", {}, h("details", {}, h("summary", {}, name), h("pre", { class: "scroll", tabindex: 0 }, text)));
    if (kept.children.length !== (editor.get(path)?.length ?? 0)) kept.replaceChildren(...(editor.get(path) ?? []).map(entry));
  });
  return kept;
}

function offer(log, editor, path, grid) {
  const hasPositions = grid.field.children.some(({ name }) => name === "position_a");
  const last = Math.max(0, ...grid.rows.map((row) => Number(row.comparison ?? 1) || 0));
  const pairs = [...new Set(log.blocks.map(pairOf))];
  // Where the grid has no positions, blocks of one pair are taken to be one comparison.
  const proposed = (block, index) => last + 1 + (hasPositions ? index : pairs.indexOf(pairOf(block)));
  const numbers = log.blocks.map((block, index) => h("input", { class: "factor", value: proposed(block, index), "aria-label": `Comparison for block ${index + 1}` }));
  const row = (block, index) => {
    const deviation = block.standard_deviation === null ? "–" : (1000 * block.standard_deviation).toFixed(2);
    const cells = [index + 1, pairOf(block), block.cycles.length, block.mean.toFixed(5).replace("-", "−"), deviation];
    const footer = h("td", { class: block.disagreements.length ? "problem" : "quiet" }, block.disagreements.join("; ") || "Agrees");
    return h("tr", {}, cells.map((cell) => h("td", {}, String(cell))), footer, h("td", {}, numbers[index]));
  };
  const headings = ["Block", "A, B", "Cycles", "B less A / mg", "s / µg", "Its footer", "Comparison"];
  const table = h("table", { class: "list" }, h("thead", {}, h("tr", {}, headings.map((text) => h("th", { scope: "col" }, text)))), h("tbody", {}, log.blocks.map(row)));
  const help = h("p", { class: "quiet" }, "The means are recomputed from the readings. Clear a number to leave its block out.");
  const accept = () => {
    if (!numbers.every(({ value }) => /^\s*([1-9]\d*)?\s*$/.test(value))) return "A comparison is a whole number from 1.";
    const rows = log.blocks.flatMap((block, index) => (isEmpty(numbers[index].value) ? [] : cyclesOf(block, Number(numbers[index].value), hasPositions)));
    if (!rows.length) return "Give at least one block its comparison.";
    editor.set(path, [...(editor.get(path) ?? []), { name: log.name, text: log.text }]);
    editor.set(grid.path, [...grid.rows, ...rows]);
    grid.reload();
    return undefined;
  };
  ask(`Import ${log.name}`, [h("div", { class: "scroll" }, table), help], "Import", accept).classList.add("wide");
}

const pairOf = (block) => `${block.position_a}, ${block.position_b}`;

function cyclesOf({ cycles, position_a, position_b }, comparison, hasPositions) {
  const positions = hasPositions ? { position_a, position_b } : {};
  return cycles.map(({ time, readings }) => ({ comparison, readings: { observations: readings, unit: "g" }, time, ...positions }));
}
