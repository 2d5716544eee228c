// An external certificate covers several items, and what it can state depends on the kind of each.
import { api } from "./api.js";
import { assignment } from "./dcc_assignment.js";
import { offerUpload } from "./dcc_upload.js";
import { button, h, say } from "./dom.js";
import { mountForm } from "./form.js";

const form = document.getElementById("certificate");
const setup = JSON.parse(form.dataset.setup);
const items = [{ equipment_id: setup.equipmentId ?? undefined }];
const [heading, list] = [h("div"), h("div")];
/** For an item that came from a DCC: where it stands there, and its values by kind of statement. */
const imported = new WeakMap();
let quantities = [];

/** What the register knows, and what was typed or read where the field still exists. */
function startingValues(item, chosen, equipment) {
  const read = imported.get(item)?.forms;
  // Two kinds can name a field alike and mean other units, so what was read never moves between them.
  const own = read && item.statement?.kind !== chosen.kind ? structuredClone(read[chosen.kind]) : item.statement;
  const known = { ...equipment.properties, ...own };
  const kept = chosen.fields.filter(({ name }) => name in known).map(({ name }) => [name, known[name]]);
  return { ...Object.fromEntries(kept), kind: chosen.kind };
}

function itemCard(editor, item, index) {
  const prefix = `items.${index}`;
  const origin = imported.get(item);
  const [statement, assigning] = [h("div"), h("div")];
  const misfit = h("p", { class: "notice inset", hidden: true });
  const remove = items.length > 1 && button("Remove", () => drawItems(editor, items.splice(index, 1)));
  const itemFields = setup.itemFields.map((field) => editor.field(field.name === "equipment_id" ? { ...field, kind: "record" } : field, prefix));
  const card = h(
    "section",
    { class: "card" },
    h("header", {}, h("h2", {}, `Item ${index + 1}`), remove),
    origin?.description && h("p", { class: "inset quiet" }, origin.description),
    h("div", { class: "fields" }, itemFields),
    misfit,
    statement,
    assigning,
  );
  card.querySelector(".field").classList.add("double");

  let equipment;
  let drawn = "";
  editor.watch(card, async () => {
    if (equipment?.id !== item.equipment_id) {
      equipment = item.equipment_id && (await api("GET", `/equipment/${item.equipment_id}`));
    }
    if (!equipment) {
      assigning.replaceChildren();
      return statement.replaceChildren((drawn = ""));
    }
    const fitting = setup.statements.filter(({ equipmentKinds }) => !equipmentKinds.length || equipmentKinds.includes(equipment.kind));
    const read = fitting.find(({ kind }) => origin?.forms[kind]);
    const isOtherItem = !drawn.startsWith(`${equipment.id}/`);
    const present = fitting.find(({ kind }) => kind === item.statement?.kind);
    const chosen = (drawn && isOtherItem && read) || present || read || fitting[0];
    if (drawn === `${equipment.id}/${chosen.kind}`) return undefined;
    drawn = `${equipment.id}/${chosen.kind}`;

    item.statement = startingValues(item, chosen, equipment);
    say(misfit, origin?.description && !read ? "What was read does not fit this kind of equipment. Choose another item, or assign the values below." : "");
    const choices = fitting.map(({ kind, title }) => [kind, title]);
    const kind = { name: "kind", kind: "text", label: "What the certificate states", choices, default: chosen.kind, shownFor: {} };
    const drawFields = () => {
      const fields = [kind, ...chosen.fields].map((field) => editor.field({ ...field, isCertified: true }, `${prefix}.statement`));
      fields[0].classList.add("double");
      statement.replaceChildren(h("div", { class: "fields" }, fields));
    };
    drawFields();
    if (!quantities.length) return undefined;
    const summary = h("summary", { class: "inset" }, "Assign values from the DCC");
    return assigning.replaceChildren(h("details", { open: !read }, summary, assignment(item, chosen.fields, quantities, drawFields)));
  });
  return card;
}

function drawItems(editor) {
  list.replaceChildren(...items.map((item, index) => itemCard(editor, item, index)));
}

function addItem(equipmentId, statement, origin) {
  const item = { equipment_id: equipmentId ?? undefined, statement: structuredClone(statement) };
  if (origin) imported.set(item, origin);
  items.push(item);
}

function fillFrom(editor, draft, file) {
  const { issuer, number, calibrated_on, valid_until } = draft;
  // The route and its evidence belong to one certificate, and the user chooses them anew.
  for (const { name } of setup.fields) delete editor.values[name];
  Object.assign(editor.values, { issuer, number, calibrated_on, valid_until });
  quantities = [...draft.unmapped, ...draft.mapped];
  items.length = 0;
  for (const { item, equipment_id, statement, alternatives, source } of draft.statements) {
    const forms = Object.fromEntries([statement, ...alternatives].map((each) => [each.kind, each]));
    const subject = item == null ? "The DCC does not say which of its items this is about." : `It is about “${draft.items[item].name}”.`;
    addItem(equipment_id, statement, { forms, description: `Read from “${source}”. ${subject}` });
  }
  if (!items.length) addItem(setup.equipmentId, undefined, { forms: {} });
  heading.replaceChildren(...editor.sections(setup.fields));
  drawItems(editor);

  const chosen = new DataTransfer();
  chosen.items.add(file);
  Object.assign(heading.querySelector("[type=file]"), { files: chosen.files }).dispatchEvent(new Event("change"));
  say(document.getElementById("instruction"), "Check the form, and choose the route to the SI and any item that is missing. Once entered it cannot be edited, only withdrawn.");
}

const sending = { url: "/external-certificates", then: "/external-certificates/{id}", cancel: "/external-certificates" };
const editor = mountForm(form, { ...sending, values: { items }, submit: "Enter the certificate" }, (mounted) => {
  drawItems(mounted);
  heading.replaceChildren(...mounted.sections(setup.fields));
  const add = button("Add another item", () => drawItems(mounted, addItem(undefined, undefined, quantities.length && { forms: {} })));
  return [heading, list, h("p", {}, add)];
});
offerUpload((draft, file) => fillFrom(editor, draft, file));
