// The control that chooses a record from the register, and leads to what is missing there.
import { forgetLookUps, lookUp } from "./api.js";
import { detour } from "./detour.js";
import { h } from "./dom.js";

const nameOf = (item) => (item.label ?? item.name) + (item.serial_number ? `, serial no. ${item.serial_number}` : "");

/** With more records than a list can hold, a search box narrows it. */
export function record(editor, field, path, attributes) {
  const wraps = field.kind === "equipment";
  const variants = field.variants ?? [];
  const chosen = () => (wraps ? editor.get(path)?.equipment_id : editor.get(path));
  const onchange = ({ target }) => {
    const variant = variants.find(({ title }) => title === target.value);
    const id = Number(target.value) || undefined;
    if (variant) editor.put(path, variant.kind ? { kind: variant.kind } : {});
    else editor.set(path, wraps && id ? { equipment_id: id } : id);
  };
  const list = h("select", { ...attributes, onchange });
  const search = h("input", { type: "search", placeholder: "Search", "aria-label": `Search: ${field.label}`, hidden: true });
  const note = h("span", { class: "aside" });
  const [address, filter] = field.source.split("?");
  let latest;
  let hasNone = false;
  let told;

  const load = async (wanted = chosen()) => {
    const asked = (latest = search.value);
    const query = `${filter ? `${filter}&` : ""}limit=200&q=${encodeURIComponent(asked)}`;
    const { items: found, next } = attributes.disabled ? { items: [] } : await lookUp(`${address}?${query}`);
    const items = [...found];
    if (wanted && !items.some(({ id }) => id === wanted)) {
      items.push(await lookUp(`${address}/${wanted}`).catch(() => ({ id: wanted, name: "Not in the register" })));
    }
    if (asked !== latest) return;
    hasNone = !items.length && !variants.length && !asked && !attributes.disabled;
    const blank = hasNone ? "None is registered" : field.required ? "Choose…" : "–";
    const options = items.sort((a, b) => nameOf(a).localeCompare(nameOf(b))).map((item) => h("option", { value: item.id }, nameOf(item)));
    list.replaceChildren(h("option", { value: "" }, blank), ...options, ...variants.map(({ title }) => h("option", {}, title)));
    const value = editor.get(path);
    list.value = chosen() ?? (value && (variants.find(({ kind }) => kind === value.kind) ?? variants[0])?.title) ?? "";
    if (next) search.hidden = false;
    tell();
  };

  const take = async (id) => {
    forgetLookUps();
    await load(id);
    list.value = id;
    list.dispatchEvent(new Event("change", { bubbles: true }));
    list.focus();
    for (const other of editor.root.querySelectorAll("select[data-path]")) other.dispatchEvent(new Event("registered"));
  };

  const tell = () => {
    const use = chosen() && editor.references[path]?.equipment_id === chosen() ? editor.references[path] : undefined;
    const isLaterRow = /\.[1-9]\d*\./.test(path);
    const offersNew = field.adding && !editor.readOnly && !editor.get(path) && !variants.length && (hasNone || (field.required && !isLaterRow));
    const state = JSON.stringify([offersNew, use]);
    if (state === told) return;
    told = state;
    note.replaceChildren(...(offersNew ? [detour(...field.adding, take)] : standing(editor, use)));
  };

  search.addEventListener("input", () => load());
  list.addEventListener("registered", () => load());
  const element = h("div", { class: "joined record" }, list, search, note);
  editor.watch(element, tell);
  load();
  return element;
}

/** The certificate that a reference serves with, or the two ways to get it one; and the way to its record. */
function standing(editor, use) {
  if (!use) return [];
  const certificate = use.certificate_number ? [`Certificate ${use.certificate_number}${use.due_on ? `, due ${use.due_on}` : ""}`] : [];
  if (editor.readOnly) return certificate;
  const evaluateAgain = () => editor.changed();
  if (use.role === "reference" && !certificate.length) {
    const query = `?equipment_id=${use.equipment_id}`;
    const enter = detour("Enter its certificate", `/external-certificates/new${query}`, evaluateAgain);
    return [enter, " or ", h("a", { href: `/calibrations/new${query}` }, "calibrate it"), " first."];
  }
  return [...certificate.map((text) => `${text} · `), detour("Its record", `/equipment/${use.equipment_id}/edit`, evaluateAgain)];
}
