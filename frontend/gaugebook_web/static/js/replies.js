// Takes a rotor controller's replies: their text is kept as it is, and their readings go into one series.
import { api } from "./api.js";
import { ask, button, h, labelled, select } from "./dom.js";
import { keptTexts } from "./logs.js";
import { join } from "./paths.js";

export function replies(editor, field, path, prefix) {
  const open = () => askForReplies(editor, field, path, prefix);
  return h("div", {}, keptTexts(editor, path), !editor.readOnly && button("Import a controller’s replies…", open, { "data-path": path }));
}

/** Every empty series of this run that could hold a deceleration rate or a pressure. */
function targetsIn(editor, prefix) {
  const grids = [...editor.grids.values()].filter((grid) => grid.path.startsWith(`${prefix}.`) && grid.element.isConnected && !grid.element.closest(".field[hidden]"));
  return grids.flatMap((grid) => {
    const columns = grid.shown.filter(({ isSeries, isLone, field }) => isSeries && !isLone && field.seriesLength > 1 && ["1/s", "Pa"].includes(field.unit));
    const rows = [...Array(grid.isTable ? grid.rowCount + 1 : 1).keys()];
    const target = (column, row) => ({ grid, column, row, name: column.field.label + (grid.isTable ? `, row ${row + 1}` : "") });
    return rows.flatMap((row) => columns.filter((column) => !column.read(row).cells.length).map((column) => target(column, row)));
  });
}

function askForReplies(editor, field, path, prefix) {
  const last = editor.get(path)?.at(-1) ?? { sampling_time: editor.get(join(prefix, "sampling_time")) };
  const targets = targetsIn(editor, prefix);
  const into = select({}, targets.map(({ name }, index) => [index, name]), 0);
  const unit = h("select");
  const listUnits = () => unit.replaceChildren(...(targets[into.value]?.column.field.units ?? []).map((each) => h("option", {}, each)));
  into.addEventListener("change", listUnits);
  listUnits();
  const controllers = field.children.find(({ name }) => name === "controller").choices;
  const typed = {
    controller: select({}, controllers, last.controller ?? controllers[0][0]),
    sampling_time: h("input", { value: last.sampling_time }),
    poll_interval: h("input", { value: last.poll_interval }),
    text: h("textarea", { rows: 6, class: "source", required: true }),
  };
  const labels = Object.fromEntries(field.children.map(({ name, label, unit }) => [name, unit ? `${label} in ${unit}` : label]));
  const accept = async () => {
    const inputs = Object.fromEntries(Object.entries(typed).map(([name, input]) => [name, input.value]));
    if (!targets.length) return "Every series already has readings.";
    const { grid, column, row, name } = targets[into.value];
    if (inputs.controller === "leybold-vm212" && unit.value !== "1/s") return "This controller replies with deceleration rates, in 1/s.";
    try {
      const { tables } = await api("POST", "/evaluations", { method: "srg-controller-import", inputs });
      const cells = tables[0].rows.map(({ texts }) => ({ value: texts.Reading.code }));
      column.change(row, (parts) => Object.assign(parts, { cells, unit: unit.value }));
      editor.set(path, [...(editor.get(path) ?? []), { ...inputs, name }]);
      grid.reload();
      return undefined;
    } catch (error) {
      return error.problems?.map(({ field: at, message }) => `${labels[at.split(".")[1]] ?? at}: ${message}.`).join("\n") || error.message;
    }
  };
  const fields = Object.entries(typed).map(([name, input]) => labelled(labels[name], input));
  ask("Import a controller’s replies", [fields, labelled("Into", into), labelled("Their unit", unit)], "Import", accept);
}
