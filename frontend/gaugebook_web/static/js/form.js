// A form that is sent as a whole, to one route of the API.
import { api, proceed } from "./api.js";
import { button, h, say } from "./dom.js";
import { Editor, reveal } from "./editor.js";

/**
 * `setup` has the `url` and `method`, the first `values`, and what follows success: go to `then`, `stay`,
 * `reveal` one field of the answer, or else reload. `draw` gives the content, by default from `setup.fields`.
 */
export function mountForm(form, setup, draw = (editor) => editor.sections(setup.fields)) {
  const dialog = form.closest("dialog");
  const notice = h("p", { class: "notice bad", role: "alert", hidden: true });
  const state = h("span", { class: "quiet", role: "status" });
  const editor = new Editor(form, setup.values ?? {}, { onChange: () => (state.textContent = "") });
  const submit = h("button", { class: "primary" }, setup.submit ?? "Save");
  const cancel = dialog ? button("Cancel", () => dialog.close()) : setup.cancel && h("a", { class: "button", href: setup.cancel }, "Cancel");
  form.append(...draw(editor), notice, h("div", { class: "form-actions" }, submit, cancel, state));

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    submit.disabled = true;
    try {
      await editor.loading;
      const answer = await api(setup.method ?? "POST", setup.url, editor.values);
      editor.showProblems([]);
      say(notice, "");
      if (setup.reveal) return showOnce(form, answer[setup.reveal]);
      if (!setup.stay) return proceed(setup.then, answer);
      state.textContent = "Saved";
    } catch (error) {
      const shown = editor.showProblems(error.problems ?? []);
      const unplaced = shown.filter(({ input }) => !input).map(({ sentence }) => sentence);
      say(notice, shown.length ? unplaced.join(" ") : error.message);
      state.textContent = "Not saved";
      const first = shown.find(({ input }) => input);
      if (first) reveal(first.input);
    }
    submit.disabled = false;
  });
  return editor;
}

function showOnce(form, secret) {
  const field = h("input", { readonly: true, value: secret, "aria-label": "The new token" });
  const done = h("div", { class: "form-actions" }, button("Done", () => location.reload(), { class: "primary" }));
  form.replaceChildren(h("div", { class: "stack" }, h("p", {}, "Copy it now. It is not shown again."), field, done));
  field.select();
}
