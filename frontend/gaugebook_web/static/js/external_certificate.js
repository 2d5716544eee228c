// An outside certificate covers several items, and what it can state depends on the kind of each.
import { api } from "./api.js";
import { button, h } from "./dom.js";
import { mountForm } from "./form.js";

const form = document.getElementById("certificate");
const setup = JSON.parse(form.dataset.setup);
const items = [{ equipment_id: setup.equipmentId ?? undefined }];
const list = h("div");

function itemCard(editor, item, index) {
  const prefix = `items.${index}`;
  const statement = h("div");
  const remove = items.length > 1 && button("Remove", () => drawItems(editor, items.splice(index, 1)));
  const card = h(
    "section",
    { class: "card" },
    h("header", {}, h("h2", {}, `Item ${index + 1}`), remove),
    h("div", { class: "fields" }, editor.field({ ...setup.itemFields[0], kind: "record" }, prefix)),
    statement,
  );
  card.querySelector(".field").classList.add("double");

  let equipment;
  let drawn = "";
  editor.watch(card, async () => {
    if (equipment?.id !== item.equipment_id) {
      equipment = item.equipment_id && (await api("GET", `/equipment/${item.equipment_id}`));
    }
    if (!equipment) return statement.replaceChildren((drawn = ""));
    const fitting = setup.statements.filter(({ equipmentKinds }) => !equipmentKinds.length || equipmentKinds.includes(equipment.kind));
    const chosen = fitting.find(({ kind }) => kind === item.statement?.kind) ?? fitting[0];
    if (drawn === `${equipment.id}/${chosen.kind}`) return;
    drawn = `${equipment.id}/${chosen.kind}`;

    // Start from what the register knows, and keep what was typed where the field still exists.
    const known = { ...equipment.properties, ...item.statement };
    const kept = chosen.fields.filter(({ name }) => name in known).map(({ name }) => [name, known[name]]);
    item.statement = { ...Object.fromEntries(kept), kind: chosen.kind };
    const choices = fitting.map(({ kind, title }) => [kind, title]);
    const kind = { name: "kind", kind: "text", label: "What the certificate states", choices, default: chosen.kind, shownFor: {} };
    const fields = [kind, ...chosen.fields].map((field) => editor.field(field, `${prefix}.statement`));
    fields[0].classList.add("double");
    statement.replaceChildren(h("div", { class: "fields" }, fields));
  });
  return card;
}

function drawItems(editor) {
  list.replaceChildren(...items.map((item, index) => itemCard(editor, item, index)));
}

const sending = { url: "/external-certificates", then: "/external-certificates/{id}", cancel: "/external-certificates" };
mountForm(form, { ...sending, values: { items }, submit: "Enter the certificate" }, (editor) => {
  drawItems(editor);
  const add = button("Add another item", () => drawItems(editor, items.push({})));
  return [...editor.sections(setup.fields), list, h("p", {}, add)];
});
