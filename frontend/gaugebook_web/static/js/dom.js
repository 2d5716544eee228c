/** An element. Children that are strings become text, never markup. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "value") element.value = value ?? "";
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

export function select(attributes, choices, chosen) {
  const element = h("select", attributes, choices.map(([value, label]) => h("option", { value }, label)));
  element.value = chosen ?? "";
  return element;
}

export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

let lastId = 0;
export const newId = () => `control-${++lastId}`;

export function labelled(label, control) {
  control.id ||= newId();
  return h("div", { class: "field" }, h("label", { for: control.id }, label), control);
}

/** Says something in a notice, or hides the notice if there is nothing to say. */
export function say(notice, message) {
  notice.textContent = message ?? "";
  notice.hidden = !message;
}

export function alertPage(message) {
  const notice = document.getElementById("alert");
  say(notice, message);
  if (message) notice.scrollIntoView({ block: "nearest" });
}

/** A dialog that lasts until it is answered. `accept` returns a complaint to keep it open. */
export function ask(heading, content, verb, accept) {
  const complaint = h("p", { class: "problem", role: "alert", hidden: true });
  const confirm = h("button", { class: "primary" }, verb);
  const onsubmit = async (event) => {
    event.preventDefault();
    confirm.disabled = true;
    const objection = await accept();
    confirm.disabled = false;
    if (objection) say(complaint, objection);
    else dialog.close();
  };
  const actions = h("div", { class: "form-actions" }, confirm, button("Cancel", () => dialog.close()));
  const form = h("form", { class: "stack", novalidate: true, onsubmit }, content, complaint, actions);
  const dialog = h("dialog", { "aria-label": heading, onclose: () => dialog.remove() }, h("h2", {}, heading), form);
  document.body.append(dialog);
  dialog.showModal();
  (form.querySelector("[required]") ?? confirm).focus();
  return dialog;
}
