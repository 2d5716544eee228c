// The API names a field by its path. A page says it in words.

/** For a place that has no label on the page. */
export function inWords(path) {
  const keys = path.replace(/^inputs\w*\.?/, "").split(".");
  const words = keys.map((key) => (/^\d+$/.test(key) ? `row ${Number(key) + 1}` : key.replace(/_ids?$/, "").replaceAll("_", " "))).join(", ");
  return words && `The ${words}`;
}

export function sentenceOf(subject, message) {
  const joint = /^(is|must|needs|has|does|may|contains|cannot|takes|would|already|come)\b/.test(message) ? " " : ": ";
  return `${subject ? subject + joint : ""}${message}.`;
}

export const inSentences = (problems, subjectOf = inWords) => problems.map(({ field, message }) => sentenceOf(subjectOf(field), message)).join(" ");
