// One control for each kind of field. Each takes the editor, the field, its path, and attributes for its input.
import { h, select } from "./dom.js";
import { isEmpty } from "./paths.js";
import { asTyped, pack, unitChoices, unpack } from "./quantity.js";
import { record } from "./record.js";

const FORMS = [
  ["U", "expanded, U"],
  ["u", "standard, u"],
  ["rectangular", "rectangular"],
  ["triangular", "triangular"],
  ["arcsine", "U-shaped"],
];
const LARGEST_FILE = 20 * 2 ** 20;

function text(editor, field, path, attributes) {
  if (field.choices.length || field.kind === "choice") {
    const blank = isEmpty(field.default) ? [["", field.required ? "Choose…" : "–"]] : [];
    const onchange = ({ target }) => editor.set(path, target.value);
    const chosen = String(editor.get(path) ?? field.default ?? "");
    const other = chosen && !field.choices.some(([value]) => value === chosen) ? [[chosen, chosen]] : [];
    return select({ ...attributes, onchange }, [...blank, ...field.choices, ...other], chosen);
  }
  const value = editor.get(path);
  const oninput = ({ target }) => editor.set(path, target.value);
  if (field.kind === "paragraphs") return h("textarea", { ...attributes, rows: 3, value, oninput });
  const type = { password: "password", colour: "color", date: attributes.disabled ? "text" : "date" }[field.kind] ?? "text";
  const present = field.name.startsWith("present");
  const autocomplete = type !== "password" ? "off" : present ? "current-password" : "new-password";
  return h("input", { ...attributes, type, autocomplete, value, oninput });
}

function words(editor, field, path, attributes) {
  const oninput = ({ target }) => editor.set(path, target.value.split(/[\s,;]+/).filter(Boolean));
  return h("input", { ...attributes, autocomplete: "off", value: editor.get(path)?.join(", "), oninput });
}

function choices(editor, field, path, attributes) {
  const store = () => editor.put(path, [...list.querySelectorAll(":checked")].map(({ value }) => value));
  const chosen = (editor.get(path) ?? []).map(String);
  const box = ([value, label]) => h("label", { class: "check" }, h("input", { ...attributes, id: null, type: "checkbox", value, checked: chosen.includes(value), onchange: store }), label);
  const unlisted = chosen.filter((value) => !field.choices.some(([each]) => each === value)).map((value) => [value, value]);
  const list = h("div", { class: "members", role: "group", "aria-label": field.label }, [...field.choices, ...unlisted].map(box));
  return list;
}

/** Choices that are too many to show at once. */
function picks(editor, field, path, attributes) {
  const summary = h("summary", { "aria-label": attributes["aria-label"] });
  const element = h("details", { class: "picks" }, summary, choices(editor, field, path, { ...attributes, "aria-label": null }));
  const labelOf = (chosen) => field.choices.find(([value]) => value === chosen)?.[1] ?? chosen;
  editor.watch(element, () => (summary.textContent = editor.get(path)?.map(labelOf).join("; ") || "None chosen"));
  return element;
}

function boolean(editor, field, path, attributes) {
  const checked = Boolean(editor.get(path) ?? field.default);
  return h("input", { ...attributes, type: "checkbox", checked, onchange: ({ target }) => editor.set(path, target.checked) });
}

function file(editor, field, path, attributes) {
  const onchange = ({ target }) => {
    const [chosen] = target.files;
    editor.set(path, undefined);
    if (!chosen) return;
    if (chosen.size > LARGEST_FILE) return editor.showProblems([{ field: path, message: "is larger than 20 MiB" }]);
    editor.loading = new Promise((done) => {
      const reader = new FileReader();
      reader.onloadend = () => done(editor.set(path, { name: chosen.name, content_base64: reader.result?.split(",")[1] ?? "" }));
      reader.readAsDataURL(chosen);
    });
  };
  return h("input", { ...attributes, type: "file", onchange });
}

/** A number with its unit; for a quantity or a term, also with its uncertainty. */
function quantity(editor, field, path, attributes) {
  const parts = unpack(editor.get(path));
  const store = () => editor.set(path, pack(field, parts));
  const cell = (name, part, value, keep, more = {}) => {
    const oninput = ({ target }) => store(keep(target.value));
    const named = { "aria-label": `${field.label}: ${name}`, "data-path": `${path}.${part}`, disabled: attributes.disabled };
    return h("input", { ...named, autocomplete: "off", class: "number", value: asTyped(value), oninput, ...more });
  };
  const pieces = [];
  const showsValue = field.kind !== "term" || field.withValue || parts.cells.length;
  const first = { ...attributes, "aria-label": null };
  const series = parts.cells.map(({ value }) => asTyped(value)).join("; ");
  const keepValues = (typed) => (parts.cells = typed.split(field.kind === "number" ? /$^/ : ";").map((value) => ({ value: value.trim() })));
  if (showsValue) pieces.push(cell("value", "value", series, keepValues, first));
  if (field.kind !== "number" && !(attributes.disabled && isEmpty(parts.size))) {
    const size = cell("uncertainty", "U", parts.size, (value) => (parts.size = value), showsValue ? {} : first);
    const factor = cell("coverage factor", "k", parts.k, (value) => (parts.k = value), { class: "factor", placeholder: "k" });
    if (field.kind === "term" && !field.isCertified && isEmpty(parts.size)) parts.form = "half_width";
    factor.hidden = parts.form !== "U";
    const onchange = ({ target }) => {
      parts.form = ["U", "u"].includes(target.value) ? target.value : "half_width";
      parts.rest = parts.form === "half_width" ? { distribution: target.value } : {};
      factor.hidden = parts.form !== "U";
      store();
    };
    const chosen = parts.form === "half_width" ? (parts.rest.distribution ?? "rectangular") : parts.form;
    const forms = FORMS.some(([form]) => form === chosen) ? FORMS : [...FORMS, [chosen, chosen]];
    const how = select({ "aria-label": `${field.label}: form of the uncertainty`, disabled: attributes.disabled, onchange }, forms, chosen);
    pieces.push(h("span", { class: "affix" }, "±"), size, unit(field, parts, store, attributes), how, factor);
  } else {
    pieces.push(unit(field, parts, store, attributes));
  }
  return h("div", { class: "joined" }, pieces);
}

function unit(field, parts, store, { disabled }) {
  if (field.anyUnit) {
    const oninput = ({ target }) => store((parts.unit = target.value.trim() || undefined));
    return h("input", { class: "unit", placeholder: "unit", "aria-label": `${field.label}: unit`, autocomplete: "off", value: parts.unit, oninput });
  }
  if (disabled || field.units.length < 2 || field.withValue || (field.kind === "number" && ["", "%"].includes(field.unit))) {
    const shown = parts.unit ?? field.unit;
    return shown && h("span", { class: "affix" }, shown);
  }
  const onchange = ({ target }) => store((parts.unit = target.value));
  return select({ class: "unit", "aria-label": `${field.label}: unit`, onchange }, unitChoices(field), parts.unit ?? field.unit);
}

const CONTROLS = { boolean, choices, file, picks, words, number: quantity, quantity, term: quantity, record, equipment: record };

export function control(editor, field, path, attributes = {}) {
  const common = { "data-path": path, disabled: editor.readOnly, "aria-required": field.required && field.kind !== "file" ? "true" : null };
  return (CONTROLS[field.kind] ?? text)(editor, field, path, { ...common, ...attributes });
}
