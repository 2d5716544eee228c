// A table of inputs that behaves like a spreadsheet: a table field, or one series of readings.
import { Column } from "./column.js";
import { control } from "./controls.js";
import { alertPage, button, h } from "./dom.js";
import { askToExclude } from "./exclusion.js";
import { membersButton } from "./members.js";
import { paste, takesPaste } from "./paste.js";
import { isEmpty, join } from "./paths.js";
import { looksNumeric } from "./quantity.js";
import { asUpload, causeOf, TABLE_FILES } from "./reading.js";

export class Grid {
  constructor(editor, field, prefix) {
    Object.assign(this, { editor, field, prefix });
    this.isTable = field.kind === "table";
    this.path = join(prefix, field.name);
    const fields = this.isTable ? field.children : [field];
    this.excludesRows = fields.some(({ name }) => name === "excluded");
    this.columns = fields.filter(({ name }) => name !== "excluded").map((each) => new Column(this, each));
    this.places = new WeakMap();
    this.element = h("div", {
      class: this.isTable ? "grid" : "grid series",
      onkeydown: (event) => this.onKey(event),
      onpaste: (event) => this.onPaste(event),
      onfocusin: ({ target }) => (this.current = this.places.get(target) ?? this.current),
      onfocusout: ({ relatedTarget }) => this.element.contains(relatedTarget) || (this.tabbedFrom = undefined),
      onpointerdown: () => (this.tabbedFrom = undefined),
    });
    editor.watch(this.element, () => {
      if (this.layout !== this.drawnLayout) this.draw();
    });
  }

  get rows() {
    const rows = this.editor.get(this.path);
    return Array.isArray(rows) ? rows : [];
  }

  get rowCount() {
    return this.isTable ? this.rows.length : 1;
  }

  get shown() {
    return this.columns.filter((column) => !this.isTable || column.isShown);
  }

  get layout() {
    return this.shown.map(({ field, readingNames }) => [field.name, readingNames]).join();
  }

  /** Every cell across, as its column and part. */
  get across() {
    return this.shown.flatMap((column) => column.parts.map((part) => ({ column, part })));
  }

  rowPath(row) {
    return this.isTable ? join(this.path, row) : this.prefix;
  }

  changed() {
    while (this.isTable && this.rows.length && isEmpty(this.rows.at(-1))) this.rows.pop();
    this.editor.changed();
  }

  draw() {
    const focused = this.places.get(document.activeElement);
    // Chromium reports the removal of a focused input as a change.
    this.drawing = true;
    for (const column of this.columns) column.fit();
    this.drawnLayout = this.layout;
    this.body = h("tbody");
    const table = h("table", { "aria-label": this.field.label }, this.isTable && this.head(), this.body);
    const strip = h("div", { class: "scroll", tabindex: this.editor.readOnly ? 0 : null }, table);
    this.element.replaceChildren(strip, this.toolbar());
    this.drawing = false;
    this.addRows();
    if (this.element.isConnected) this.editor.showProblems();
    if (focused) this.focus(focused);
  }

  /** Starts afresh, after rows were added from elsewhere. */
  reload() {
    this.columns = this.columns.map(({ field }) => new Column(this, field));
    this.draw();
  }

  focus({ row, column, part }) {
    const across = this.across.findIndex((cell) => cell.column === column && cell.part === part);
    this.inputAt(row, Math.max(across, 0))?.focus();
  }

  head() {
    const hasParts = this.across.length > this.shown.length;
    const rowspan = hasParts ? 2 : 1;
    const spanOf = ({ parts }) => (parts.length > 1 ? { scope: "colgroup", colspan: parts.length } : { scope: "col", rowspan });
    const names = this.shown.map((column) => h("th", { ...spanOf(column), class: "first" }, column.heading(true)));
    const partName = ({ column, part }) => (typeof part === "string" ? h("i", {}, part) : column.length > 1 ? (column.readingNames?.[part] ?? part + 1) : "value");
    const parts = this.across.filter(({ column }) => column.parts.length > 1).map((cell) => h("th", { scope: "col", class: cell.part === 0 && "first" }, partName(cell)));
    const corner = h("th", { scope: "col", rowspan, class: "row-number" }, "No.");
    return h("thead", {}, h("tr", {}, corner, names), hasParts && h("tr", { class: "parts" }, parts));
  }

  /** There is always an empty row to go on in. */
  addRows() {
    const fewest = this.excludesRows && this.field.required ? 3 : 1;
    const wanted = !this.isTable || this.editor.readOnly || this.field.fixedRows ? this.rowCount : Math.max(this.rowCount + 1, fewest);
    const across = this.across;
    for (let row = this.body.rows.length; row < wanted; row++) {
      const excluded = this.isTable && this.rows[row]?.excluded;
      const cells = across.map((cell) => h("td", { class: cell.part === 0 && "first" }, this.cell({ ...cell, row })));
      const number = this.isTable && h("th", { scope: "row", class: "row-number" }, row + 1);
      this.body.append(h("tr", { class: excluded && "excluded", title: excluded && `Excluded: ${excluded}` }, number, cells));
    }
  }

  cell(place) {
    const { row, column, part } = place;
    const name = column.nameOf(part) + (this.isTable ? `, row ${row + 1}` : "");
    if (!column.isNumeric) {
      const element = control(this.editor, column.field, column.path(row), { "aria-label": name, "data-name": name });
      element.addEventListener("keydown", (event) => this.onKeyInWords(event, place));
      element.addEventListener("input", () => this.addRows());
      element.addEventListener("change", () => this.addRows(this.changed()));
      return element;
    }
    const parts = column.read(row);
    const excluded = parts.excluded ?? parts.cells[part]?.excluded;
    const isOtherForm = part === "k" && parts.form !== "U";
    const ownUnit = part === 0 && parts.cells.length && (parts.unit ?? column.field.unit) !== column.unit;
    const input = h("input", {
      value: isOtherForm ? { u: "1", half_width: parts.rest.distribution ?? "rectangular" }[parts.form] : column.valueOf(row, part),
      class: `${part === "k" ? "factor" : ""} ${excluded ? "excluded" : ""}`,
      title: excluded && `Excluded: ${excluded}`,
      readonly: this.editor.readOnly || isOtherForm,
      autocomplete: "off",
      "aria-label": name,
      "data-name": name,
      "data-path": column.pathOf(row, part),
      onchange: () => this.drawing || this.commit(input, place),
      onfocus: () => input.select(),
    });
    this.places.set(input, place);
    return [input, ownUnit && h("span", { class: "aside" }, parts.unit ?? column.field.unit)];
  }

  commit(input, place) {
    const { row, column, part } = place;
    const before = column.valueOf(row, part);
    if (input.value === String(before ?? "")) return;
    if (this.editor.keepsReadings && column.isSeries && typeof part === "number" && isEmpty(input.value) && !isEmpty(before)) {
      input.value = before;
      askToExclude(this, place);
      return;
    }
    column.write(row, part, input.value.trim());
    if (part === "U" && column.read(row).form === "U") input.closest("td").nextSibling.firstChild.value = column.valueOf(row, "k") ?? "";
    this.changed();
    this.addRows();
  }

  toolbar() {
    if (this.editor.readOnly) return h("div", { class: "toolbar" }, !this.isTable && this.columns[0].heading(false));
    const ask = (column) => button(`Add column: ${column.field.label.toLowerCase().replace(/^or (the )?/, "")}`, () => this.draw((column.asked = true)));
    const hasReadings = this.editor.keepsReadings && (this.excludesRows || this.columns.some((column) => column.isSeries));
    return h(
      "div",
      { class: "toolbar" },
      !this.isTable && this.columns[0].heading(false),
      this.isTable && !this.excludesRows && membersButton(this),
      hasReadings && button("Exclude…", () => askToExclude(this, this.current), { title: "The reading or point at the cursor" }),
      this.isTable && this.columns.filter((column) => !column.isShown && column.applies).map(ask),
      this.isTable && !this.field.fixedRows && this.shown.some(({ isNumeric }) => isNumeric) && this.shown.every(({ field }) => field.kind !== "equipment") && this.fileTools(),
    );
  }

  fileTools() {
    const onchange = async ({ target }) => {
      const [file] = target.files;
      const place = { ...this.across[0], row: this.rows.length };
      try {
        if (file) await paste(this, place, { file: await asUpload(file) });
      } catch (error) {
        alertPage(`Nothing was imported. ${causeOf(error)}.`);
      }
      target.value = "";
    };
    const picker = h("input", { type: "file", accept: TABLE_FILES, hidden: true, onchange });
    const { method } = this.editor.root.dataset;
    const columns = this.shown.filter(takesPaste).map(({ field }) => field.name).join();
    const query = new URLSearchParams({ table: this.field.name, columns, format: "xlsx" });
    const template = method && [" ", h("a", { href: `/api/v1/methods/${encodeURIComponent(method)}/template?${query}` }, "Template")];
    return [button("From a file…", () => picker.click()), h("p", { class: "help" }, "Or paste from a spreadsheet.", template), picker];
  }

  inputAt(row, across) {
    return this.body.rows[row]?.querySelectorAll("td")[across]?.querySelector("input:not([hidden]), select");
  }

  onKey(event) {
    const input = event.target;
    const place = this.places.get(input);
    if (!place || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape" && !input.readOnly) input.value = place.column.valueOf(place.row, place.part) ?? "";
    if (event.key === "Tab" && !event.shiftKey && this.tabbedFrom?.row !== place.row) this.tabbedFrom = place;
    const back = event.shiftKey ? -1 : 1;
    const step = {
      Enter: this.isTable ? [back, 0] : [0, back],
      ArrowDown: [1, 0],
      ArrowUp: [-1, 0],
      ArrowLeft: !event.shiftKey && input.selectionStart === 0 && [0, -1],
      ArrowRight: !event.shiftKey && input.selectionEnd === input.value.length && [0, 1],
    }[event.key];
    if (!step) return;
    event.preventDefault();
    if (!input.readOnly) this.commit(input, place);
    if (document.querySelector("dialog[open]")) return;
    // As in a spreadsheet, Enter after a run of Tabs goes on below the cell where the run began.
    const from = this.isTable && event.key === "Enter" && !event.shiftKey && this.tabbedFrom?.row === place.row ? this.tabbedFrom : place;
    this.tabbedFrom = undefined;
    const across = this.across.findIndex(({ column, part }) => column === from.column && part === from.part) + step[1];
    if (!this.isTable && event.key === "Enter" && across === place.column.parts.length && input.value && !input.readOnly) {
      place.column.length++;
      this.draw();
    }
    this.inputAt(place.row + step[0], across)?.focus();
  }

  /** A cell of text or a list keeps the arrow keys that it has a use for. */
  onKeyInWords(event, { row, column }) {
    const isText = event.target.matches("input[type=text]");
    const down = { Enter: event.shiftKey ? -1 : 1, ...(isText && { ArrowDown: 1, ArrowUp: -1 }) }[event.key];
    if (!down || !(isText || event.target.matches("select"))) return;
    event.preventDefault();
    this.focus({ row: row + down, column, part: 0 });
  }

  onPaste(event) {
    const place = this.places.get(event.target);
    const text = event.clipboardData.getData("text/plain");
    if (!place || this.editor.readOnly || (looksNumeric(text) && !/[\t\n]/.test(text.trim())) || !/[\s;,]/.test(text.trim())) return;
    event.preventDefault();
    paste(this, place, { text }).catch((error) => alertPage(`Nothing was pasted. ${causeOf(error)}.`));
  }
}
