// Fields that are made of other fields. Each takes the editor, the field and its path.
import { control } from "./controls.js";
import { button, h, say } from "./dom.js";
import { workOut } from "./page_requests.js";
import { isEmpty, join } from "./paths.js";

const NAME = /(?<![\p{L}\p{N}_.])\p{L}[\p{L}0-9_]*/gu;

/** Equations, with how they will be typeset underneath. */
export function equations(editor, field, path, attributes) {
  const text = control(editor, { ...field, kind: "paragraphs" }, path, { ...attributes, class: "source", spellcheck: "false" });
  const shown = h("div", { class: "equations scroll" });
  const hint = h("p", { class: "help", hidden: true });
  let timer;
  const typeset = async () => {
    const asked = text.value;
    const { lines, problem } = isEmpty(asked) ? { lines: [] } : await workOut("/tools/equations", { text: asked });
    if (asked !== text.value) return;
    // The server escapes what was typed before it sets it.
    shown.innerHTML = lines.map((line) => `<p>${line}</p>`).join("");
    say(hint, problem && `Not yet complete: ${problem}.`);
  };
  text.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(typeset, 300);
  });
  typeset();
  return h("div", {}, text, shown, hint);
}

/** The inputs of the equations beside it, or their results: a row appears for each name as it is typed. */
export function named(editor, field, path) {
  const list = h("div", { class: "named" });
  const ofResults = field.kind === "named-text";
  const rows = new Map();
  const row = (name) => {
    const part = ofResults ? { kind: "text", label: `Unit of ${name}` } : { kind: "quantity", label: name, anyUnit: true };
    const element = editor.field({ ...field, ...part, name, help: "", required: false }, path);
    element.classList.toggle("whole", !ofResults);
    return element;
  };
  editor.watch(list, () => {
    const text = (editor.get(path.replace(/[^.]+$/, "model")) ?? "").replace(/\[.*?\]|#.*/g, " ");
    const results = [...text.matchAll(new RegExp(`(${NAME.source})\\s*=`, "gu"))].map((found) => found[1]);
    const inputs = (text.match(NAME) ?? []).filter((name) => !results.includes(name) && !field.reserved.includes(name));
    const names = [...new Set([...(ofResults ? results : inputs), ...Object.keys(editor.get(path) ?? {})])].slice(0, 100);
    if (names.join() === [...rows.keys()].join() && list.firstChild) return;
    const drawn = names.map((name) => [name, rows.get(name)?.isConnected ? rows.get(name) : row(name)]);
    rows.clear();
    for (const [name, element] of drawn) rows.set(name, element);
    const note = h("p", { class: "help whole" }, ofResults ? "" : "Each name in the equations gets a row here. For a series, put semicolons between the readings.");
    list.replaceChildren(...rows.values(), note);
  });
  return list;
}

/** A list whose entries have too many fields for one line of a grid. */
export function cards(editor, field, path) {
  const list = h("div", { class: "cards" });
  const entries = () => editor.get(path) ?? [];
  const change = (alter) => {
    const changed = entries();
    alter(changed);
    editor.put(path, changed);
    draw();
  };
  const entry = (_, index) => {
    const name = `${field.label} ${index + 1}`;
    const remove = !editor.readOnly && button("Remove", () => change((all) => all.splice(index, 1)), { class: "plain", "aria-label": `Remove: ${name}` });
    const fields = field.children.map((child) => editor.field(child, join(path, index)));
    return h("div", { class: "entry", role: "group", "aria-label": name }, h("div", { class: "fields" }, fields), remove);
  };
  const add = () => {
    change((all) => all.push({}));
    list.querySelector(".entry:last-of-type :is(input, select)").focus();
  };
  const draw = () => list.replaceChildren(...entries().map(entry), editor.readOnly ? "" : button(`Add to the ${field.label.toLowerCase()}`, add));
  draw();
  return list;
}

/** The fields of a piece of equipment that is typed in, and not taken from the register. */
export function typedIn(editor, field, path) {
  const holder = h("details", { class: "field whole typed-in" });
  let drawn;
  editor.watch(holder, () => {
    const value = editor.get(path);
    const variant = value && !value.equipment_id ? (field.variants.find(({ kind }) => kind === value.kind) ?? field.variants[0]) : undefined;
    holder.hidden = !variant;
    if (variant === drawn) return;
    drawn = variant;
    holder.open = Object.keys(value ?? {}).every((name) => name === "kind");
    const fields = variant?.fields.map((child) => editor.field(child, path));
    holder.replaceChildren(h("summary", {}, `${field.label}, as typed in`), h("div", { class: "fields" }, fields));
  });
  return holder;
}

/** One line of a checklist. */
export function outcome(editor, field, path, labelId) {
  const choice = ([value, label]) => {
    const attributes = { type: "radio", name: labelId, checked: editor.get(path) === value, disabled: editor.readOnly, "data-path": path };
    return h("label", { class: "check" }, h("input", { ...attributes, onchange: () => editor.set(path, value) }), label);
  };
  return h("div", { class: "choices", role: "radiogroup", "aria-labelledby": labelId }, field.choices.map(choice));
}
