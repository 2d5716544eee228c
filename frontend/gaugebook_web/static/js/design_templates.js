// Adds a template's comparisons to a design as its next step, proposing a weight for each of its places.
import { ask, h, labelled, select } from "./dom.js";

export function askForTemplate(templates, weights, rows, append) {
  const used = new Set(rows.flatMap(({ plus, minus }) => `${plus ?? ""} ${minus ?? ""}`.split(" ")));
  const proposals = templates.map((template) => bestProposal(template, weights, used));
  const best = Math.max(...proposals.map(({ gain }) => gain));
  const chosen = select({}, templates.map(({ title }, index) => [index, title]), proposals.findIndex(({ gain }) => gain === best));
  const places = h("div", { class: "members" });
  const choices = [["", "Choose…"], ...weights.map(({ label, name }) => [label, `${label}: ${name}`])];
  const draw = () => {
    const { nominals } = templates[chosen.value];
    const place = (nominal, index) => labelled(`Place ${index + 1}: ${nominal} ×`, select({}, choices, proposals[chosen.value].labels[index]));
    places.replaceChildren(...nominals.map(place));
  };
  chosen.addEventListener("change", draw);
  draw();
  const step = Math.max(0, ...rows.map((row) => Number(row.step ?? 1) || 0)) + 1;
  ask(`Add step ${step}`, [labelled("Template", chosen), places], "Add", () => {
    const labels = [...places.querySelectorAll("select")].map(({ value }) => value);
    if (labels.includes("") || new Set(labels).size < labels.length) return "Choose a different weight for each place.";
    const side = (row, sign) => labels.filter((_, index) => row[index] === sign).join(" ");
    append(templates[chosen.value].rows.map((row) => ({ plus: side(row, "+"), minus: side(row, "-"), step })));
    return undefined;
  });
}

/** Starts from a weight that is known by now, and takes in as many as it can that are not. */
function bestProposal({ nominals }, weights, used) {
  const isKnown = ({ label }) => label.startsWith("R") || (label.startsWith("T") && used.has(label));
  const from = (first) => {
    const taken = [first];
    const waiting = [...weights.filter((weight) => !isKnown(weight)), ...weights.filter(isKnown)];
    for (const nominal of nominals.slice(1)) {
      taken.push(waiting.find((weight) => !taken.includes(weight) && Math.abs(weight.grams / first.grams / nominal - 1) < 1e-9));
    }
    const gain = taken.includes(undefined) ? -1 : taken.filter((weight) => !isKnown(weight) && !used.has(weight.label)).length;
    return { labels: taken.map((weight) => weight?.label ?? ""), gain };
  };
  return weights.filter(isKnown).map(from).reduce((best, each) => (each.gain > best.gain ? each : best), { labels: [], gain: -2 });
}
