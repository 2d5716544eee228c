// What happens when someone else saved first: their changes are shown, and nothing that was typed is lost.
import { api } from "./api.js";
import { get, isEmpty, join, set } from "./paths.js";
import { inWords } from "./wording.js";

const same = (first, second) => (isEmpty(first) && isEmpty(second)) || JSON.stringify(first) === JSON.stringify(second) || (typeof first !== "object" && typeof second !== "object" && String(first) === String(second));
const isRecord = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

function changedPaths(before, after, prefix) {
  const hasGrown = Array.isArray(before) && Array.isArray(after) && after.length >= before.length;
  if (!hasGrown && !(isRecord(before) && isRecord(after))) return same(before, after) ? [] : [prefix];
  return Object.keys({ ...before, ...after }).flatMap((name) => changedPaths(before[name], after[name], join(prefix, name)));
}

/** Takes their changes into `editor` where it has none of its own. Answers with what they saved, and what to tell. */
export async function reconcile(editor, original, address, within = "") {
  const answer = await api("GET", address);
  const theirs = get(answer, within);
  const told = [];
  for (const path of Object.keys(original).flatMap((name) => changedPaths(original[name], theirs[name], name))) {
    const value = get(theirs, path);
    const label = editor.locate(path)?.closest("[data-label]")?.dataset.label ?? inWords(path);
    const shown = isEmpty(value) ? "is now empty" : typeof value === "object" ? "was changed" : `is now “${value}”`;
    const isUntouched = same(editor.get(path), get(original, path));
    if (isUntouched) set(editor.values, path, value, true);
    told.push(isUntouched || same(editor.get(path), value) ? `${label} ${shown}.` : `${label} ${shown}, and yours would replace that.`);
  }
  for (const name of Object.keys(original)) original[name] = structuredClone(theirs[name]);
  return { revision: answer.revision, told: told.join(" ") };
}
