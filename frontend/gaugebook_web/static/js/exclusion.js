// A reading is never deleted. It is set aside with a reason, and can be taken back.
import { alertPage, ask, h, labelled, select } from "./dom.js";
import { isEmpty, join, set } from "./paths.js";

export function askToExclude(grid, place) {
  const { row, column, part } = place ?? {};
  const point = place && grid.excludesRows && !isEmpty(grid.rows[row]) ? grid.rows[row] : undefined;
  const reading = place && column.isSeries ? column.read(row).cells[part] : undefined;
  const hasReading = !isEmpty(reading?.value);
  if (!point && !hasReading) return alertPage("Put the cursor on a reading first, then choose Exclude.");
  alertPage("");

  const mark = (what, reason) => {
    if (what === "point") set(grid.editor.values, join(grid.rowPath(row), "excluded"), reason);
    else {
      column.change(row, (parts) => {
        parts.cells[part] = { value: reading.value, excluded: reason };
        // What is excluded is an observation, which has no stated uncertainty.
        parts.size = undefined;
      });
    }
    grid.changed();
    grid.draw();
  };
  const backToTheCell = (dialog) => dialog.addEventListener("close", () => grid.focus(place));

  const already = point?.excluded ? "point" : reading?.excluded ? "reading" : "";
  if (already) {
    const reason = h("p", {}, `It is excluded: ${(already === "point" ? point : reading).excluded}`);
    return backToTheCell(ask(`Include this ${already} again`, reason, "Include", () => mark(already, undefined)));
  }
  const choices = [hasReading && ["reading", `The reading ${reading.value}`], point && ["point", `The whole of row ${row + 1}`]].filter(Boolean);
  const stated = !isEmpty(column.read(row).size);
  const what = select({}, choices, (stated ? choices.at(-1) : choices[0])[0]);
  const reason = h("input", { required: true, maxlength: 200 });
  const note = h("p", { class: "quiet" }, "A reading is never deleted. It stays in the record with your reason, and no longer counts.");
  const accept = () => (isEmpty(reason.value) ? "Give the reason." : mark(what.value, reason.value.trim()));
  return backToTheCell(ask("Exclude", [note, labelled("What", what), labelled("Reason", reason)], "Exclude", accept));
}
