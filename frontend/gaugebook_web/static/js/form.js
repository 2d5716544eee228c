// A form that is sent as a whole, to one route of the API.
import { api, filled, madeDocument, proceed } from "./api.js";
import { reconcile } from "./conflict.js";
import { endDetour } from "./detour.js";
import { button, h, say } from "./dom.js";
import { Editor, reveal } from "./editor.js";

/**
 * `setup` has the `url` and `method`, the first `values` with their `revision`, and what follows success: go to `then`,
 * `stay`, `reveal` a secret, `download` what the job makes, or else reload. With `goTo`, the values only make up an address.
 * `draw` gives the content, by default from `setup.fields`.
 */
export function mountForm(form, setup, draw = (editor) => editor.sections(setup.fields)) {
  const dialog = form.closest("dialog");
  const notice = h("p", { class: "notice bad", role: "alert", hidden: true });
  const state = h("span", { class: "quiet", role: "status" });
  const editor = new Editor(form, setup.values ?? {}, { onChange: () => (state.textContent = "") });
  const submit = h("button", { class: "primary" }, setup.submit ?? "Save");
  const cancel = dialog ? button("Cancel", () => dialog.close()) : setup.cancel && h("a", { class: "button", href: setup.cancel }, "Cancel");
  const show = () => form.replaceChildren(...draw(editor), notice, h("div", { class: "form-actions" }, submit, cancel, state));
  let original = structuredClone(editor.values);
  let { revision } = setup;
  show();

  async function send() {
    await editor.loading;
    const answer = await api(setup.method ?? "POST", setup.url, editor.values, revision);
    editor.showProblems([]);
    say(notice, "");
    state.textContent = "";
    if (setup.reveal) return showOnce(form, filled(setup.reveal, answer), () => proceed(setup.then, answer));
    if (setup.download) {
      state.textContent = "Rendering…";
      await madeDocument(answer);
      state.textContent = "";
      return dialog?.close();
    }
    if (!dialog) endDetour(answer);
    if (!setup.stay) return proceed(setup.then, answer);
    [revision, original] = [answer.revision, structuredClone(editor.values)];
    state.textContent = "Saved";
    return undefined;
  }

  async function explain(error) {
    state.textContent = "Not saved";
    if (error.status === 412 && setup.method === "PATCH") {
      const theirs = await reconcile(editor, original, setup.source ?? setup.url, setup.within);
      revision = theirs.revision;
      // Several forms can share one record, and a change to another of them is no conflict.
      if (!theirs.told) return send().catch(explain);
      show();
      say(notice, `${error.message} ${theirs.told} What you typed is still here. Check it, and save again.`);
      return notice.scrollIntoView({ block: "center" });
    }
    const shown = editor.showProblems(error.problems ?? []);
    const unplaced = shown.filter(({ input }) => !input).map(({ sentence }) => sentence);
    say(notice, shown.length ? unplaced.join(" ") : error.message);
    const first = shown.find(({ input }) => input);
    return first && reveal(first.input);
  }

  // Nothing checks this form again before it is sent, so a field that is being corrected drops its complaint.
  form.addEventListener("input", ({ target }) => {
    const holder = target.closest("[data-field]");
    const marked = holder?.querySelector(".grid") ? [target] : [...(holder?.querySelectorAll("[aria-invalid]") ?? [])];
    if (marked.length) editor.showProblems(editor.problems.filter(({ field }) => !marked.includes(editor.locate(field))));
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (setup.goTo) return location.assign(`${setup.goTo}?${new URLSearchParams(Object.entries(editor.values).filter(([, value]) => value))}`);
    submit.disabled = true;
    state.textContent = "Sending…";
    await send().catch(explain);
    submit.disabled = false;
    return undefined;
  });
  return editor;
}

function showOnce(form, secret, onDone) {
  const field = h(secret.includes("\n") ? "textarea" : "input", { readonly: true, class: "source", value: secret, "aria-label": "To copy" });
  const done = h("div", { class: "form-actions" }, button("Done", onDone, { class: "primary" }));
  form.replaceChildren(h("div", { class: "stack" }, h("p", {}, "Copy it now. It is not shown again."), field, done));
  field.select();
}
