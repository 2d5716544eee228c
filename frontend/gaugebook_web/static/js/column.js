// One field of a grid: how many cells it has across, in which unit, and how they are read and written.
import { button, h, select } from "./dom.js";
import { isEmpty, join, set } from "./paths.js";
import { asTyped, pack, unitChoices, unpack } from "./quantity.js";

export class Column {
  constructor(grid, field) {
    Object.assign(this, { grid, field, editor: grid.editor });
    this.isNumeric = ["number", "quantity", "term", "readings"].includes(field.kind);
    this.isSeries = field.kind === "readings";
    const filled = this.filled();
    this.asked = !field.onRequest;
    this.unit = filled[0]?.unit ?? field.unit;
    this.isLone = field.loneReadings || grid.field.loneReadings;
    this.length = !this.isSeries || this.isLone || filled.length ? 1 : field.seriesLength;
    this.showsUncertainty = this.isSeries ? !filled.length && !this.isLone && field.seriesLength === 1 : this.isNumeric && field.kind !== "number";
    this.fit();
  }

  path(row) {
    return join(this.grid.rowPath(row), this.field.name);
  }

  read(row) {
    return unpack(this.editor.get(this.path(row)));
  }

  filled() {
    const rows = Array.from({ length: this.grid.rowCount }, (_, row) => this.read(row));
    return rows.filter((parts) => parts.cells.length || !isEmpty(parts.size));
  }

  /** Makes room for all that the rows hold. */
  fit() {
    const filled = this.filled();
    this.needed = Math.max(1, ...filled.map((parts) => parts.cells.length));
    this.length = Math.max(this.length, this.needed);
    this.isStated = filled.some((parts) => !isEmpty(parts.size));
    this.showsUncertainty ||= this.isStated;
  }

  get isShown() {
    const isFilled = this.isNumeric ? this.filled().length > 0 : this.grid.rows.some((row) => !isEmpty(row?.[this.field.name]));
    return isFilled || (!this.editor.readOnly && this.asked && this.applies);
  }

  get applies() {
    return this.editor.applies(this.field, this.grid.prefix);
  }

  /** Its cells across: a reading's index, "U" or "k". */
  get parts() {
    return [...Array(this.length).keys(), ...(this.showsUncertainty ? ["U", "k"] : [])];
  }

  valueOf(row, part) {
    const { cells, size, k } = this.read(row);
    return asTyped(typeof part === "number" ? cells[part]?.value : { U: size, k }[part]);
  }

  /** Changes one row's quantity, without telling the editor. */
  change(row, alter) {
    const parts = this.read(row);
    if (!parts.cells.length && isEmpty(parts.size)) parts.unit = this.unit;
    alter(parts);
    set(this.editor.values, this.path(row), pack(this.field, parts));
  }

  write(row, part, value) {
    this.change(row, (parts) => {
      if (part === "U") {
        parts.size = value;
        parts.k ??= this.filled().findLast((other) => other.k != null)?.k;
      } else if (part === "k") parts.k = value;
      else parts.cells[part] = { ...parts.cells[part], value };
    });
  }

  /** What another field makes of its readings, such as A, B, B and A for that kind of cycle. */
  get readingNames() {
    const { named_by: other, names } = this.field.data ?? {};
    return other && names[this.editor.get(join(this.grid.prefix, other))];
  }

  nameOf(part) {
    if (typeof part === "string") return `${part} of ${this.field.label.toLowerCase()}`;
    return this.length > 1 ? `${this.field.label}, reading ${part + 1}` : this.field.label;
  }

  pathOf(row, part) {
    if (typeof part === "string") return join(this.path(row), part);
    return this.isSeries ? join(this.path(row), "observations", part) : this.path(row);
  }

  heading(labelled) {
    const symbol = h("span", { class: "symbol" });
    // Set by the server from the method's own declaration, never from what a user typed.
    symbol.innerHTML = this.field.symbolHtml;
    const name = labelled && [h("span", {}, this.field.label), symbol];
    return h("div", { class: "column-head", title: this.field.help || null }, name, this.unitControl(), this.tools());
  }

  unitControl() {
    const { field, editor } = this;
    if (!this.isNumeric) return null;
    const units = new Set(this.filled().map((parts) => parts.unit ?? field.unit));
    if (units.size > 1) return h("span", { class: "quiet" }, "in several units");
    if (editor.readOnly || field.units.length < 2) return this.unit && h("span", { class: "quiet" }, `in ${this.unit}`);
    const onchange = ({ target }) => {
      this.unit = target.value;
      for (let row = 0; row < this.grid.rowCount; row++) this.change(row, (parts) => (parts.unit = this.unit));
      this.grid.changed();
    };
    return select({ "aria-label": `${field.label}: unit`, onchange }, unitChoices(field), this.unit);
  }

  tools() {
    if (!this.isSeries || this.isLone || this.editor.readOnly) return null;
    const tool = (text, purpose, alter, attributes = {}) => {
      const name = `${this.field.label}: ${purpose}`;
      const act = () => {
        this.fit();
        alter();
        this.grid.draw();
        [...this.grid.element.querySelectorAll("button")].find((each) => each.ariaLabel === name)?.focus();
      };
      return button(text, act, { "aria-label": name, title: purpose, ...attributes });
    };
    const toggle = () => {
      this.showsUncertainty = !this.showsUncertainty;
      this.length = this.showsUncertainty ? 1 : this.field.seriesLength;
    };
    return h(
      "span",
      { class: "tools" },
      tool("−", "one reading fewer", () => (this.length = Math.max(1, this.length - 1))),
      tool("+", "one reading more", () => this.length++),
      tool("±U", "a stated value with its U", toggle, { "aria-pressed": String(this.showsUncertainty) }),
    );
  }
}
