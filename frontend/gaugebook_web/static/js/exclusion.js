// A reading is never deleted. It is set aside with a reason, and can be taken back.
import { alertPage, ask, h, labelled, select } from "./dom.js";
import { isEmpty, join, set } from "./paths.js";

/** What can be excluded from where the cursor is, smallest first. Each has its present reason, and a way to set one. */
function scopesAt(grid, { row, column, part }) {
  const scopes = [];
  const parts = column.isSeries ? column.read(row) : { cells: [] };
  const reading = parts.cells[part];
  const label = column.field.label.toLowerCase();
  const markSeries = (index, reason) => column.change(index, (each) => (each.excluded = reason));
  if (!isEmpty(reading?.value) && isEmpty(parts.size)) {
    const mark = (reason) => column.change(row, (each) => (each.cells[part] = { value: reading.value, excluded: reason }));
    scopes.push({ name: `The reading ${reading.value}`, reason: reading.excluded, mark });
  }
  if (grid.excludesRows && !isEmpty(grid.rows[row])) {
    const mark = (reason) => set(grid.editor.values, join(grid.rowPath(row), "excluded"), reason);
    scopes.push({ name: `The whole of row ${row + 1}`, reason: grid.rows[row].excluded, mark });
  }
  if (parts.cells.length) {
    const name = grid.isTable ? `The ${label} of row ${row + 1}` : `All of the ${label}`;
    scopes.push({ name, reason: parts.excluded, mark: (reason) => markSeries(row, reason) });
  }
  if (parts.cells.length && grid.rowCount > 1) {
    const mark = (reason) => grid.rows.forEach((_, index) => markSeries(index, column.read(index).excluded ?? reason));
    scopes.push({ name: `The ${label} of every row`, mark });
  }
  return scopes;
}

export function askToExclude(grid, place) {
  const scopes = place ? scopesAt(grid, place) : [];
  if (!scopes.length) return alertPage("Put the cursor on a reading first, then choose Exclude.");
  alertPage("");
  const mark = (scope, reason) => {
    scope.mark(reason);
    grid.changed();
    grid.draw();
  };
  const backToTheCell = (dialog) => dialog.addEventListener("close", () => grid.focus(place));

  const excluded = scopes.findLast(({ reason }) => reason);
  if (excluded) {
    const reason = h("p", {}, `${excluded.name} is excluded: ${excluded.reason}`);
    return backToTheCell(ask("Include it again", reason, "Include", () => mark(excluded, undefined)));
  }
  const what = select({}, scopes.map(({ name }, index) => [index, name]), 0);
  const reason = h("input", { required: true, maxlength: 200 });
  const note = h("p", { class: "quiet" }, "A reading is never deleted. It stays in the record with your reason, and no longer counts.");
  const accept = () => (isEmpty(reason.value) ? "Give the reason." : mark(scopes[what.value], reason.value.trim()));
  return backToTheCell(ask("Exclude", [note, labelled("What", what), labelled("Reason", reason)], "Exclude", accept));
}
