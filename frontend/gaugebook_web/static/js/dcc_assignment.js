// Lets the user say which quantity of a DCC belongs in which field of a statement.
import { placeOf } from "./dcc_upload.js";
import { button, h, labelled, say, select } from "./dom.js";
import { isEmpty } from "./paths.js";

const MOST_SINGLED_OUT = 50;
const isNumeric = ({ kind }) => ["number", "quantity", "term"].includes(kind);
// The general statements keep their unit as text, in a field of its own.
const takesAnyUnit = ({ unit, units }) => !unit && units.length === 1;
const fits = (field, { unit, factors }) => takesAnyUnit(field) || field.units.includes(unit) || field.unit in factors;

function targetsOf(fields) {
  return fields.flatMap((field) =>
    field.kind === "table"
      ? field.children.filter(isNumeric).map((column) => ({ table: field.name, field: column, label: `${field.label}: ${column.label}` }))
      : [{ field, label: field.label }].filter(() => isNumeric(field)),
  );
}

/** A column takes a whole list, and any other field one value of it. */
function sourcesFor({ table, field }, quantities) {
  return quantities
    .filter((quantity) => quantity.points.length && fits(field, quantity))
    .flatMap((quantity) => {
      const { name, unit, points } = quantity;
      const parts = table ? [points] : points.slice(0, MOST_SINGLED_OUT).map((point) => [point]);
      const size = (part) => `${part.length > 1 ? `${part.length} values from ` : ""}${part[0].value ?? "–"} ${unit}`.trim();
      return parts.map((part) => ({ quantity, points: part, label: `${name}: ${size(part)} (${placeOf(quantity) || "result"})` }));
    });
}

function entered(field, { unit, factors }, { value, U, k, u }) {
  if (value == null) return undefined;
  const keepsUnit = takesAnyUnit(field) || field.units.includes(unit);
  const scaled = (number) => (keepsUnit ? number : Number((number * factors[field.unit]).toPrecision(15)));
  const typed = { value: scaled(value) };
  if (field.kind !== "number") Object.assign(typed, U ? { U: scaled(U), ...(k && { k }) } : u && { u: scaled(u) });
  if (field.units.includes(unit) && unit !== field.unit) typed.unit = unit;
  return Object.keys(typed).length > 1 ? typed : typed.value;
}

/** Returns a complaint if it cannot be done. */
function assign(statement, { table, field }, { quantity, points }, below) {
  const values = points.map((point) => entered(field, quantity, point));
  const unitField = field.name === "error" ? "error_unit" : "unit";
  const rows = (table && statement[table]) || [];
  const start = below ? rows.findLastIndex((row) => !isEmpty(row[field.name])) + 1 : 0;
  if (start) {
    const isAlike = takesAnyUnit(field) ? (statement[unitField] || statement.unit) === (quantity.unit || "1") : rows[start - 1][field.name].unit === values[0]?.unit;
    if (!isAlike) return "These values are in another unit than those in the column.";
  }
  if (takesAnyUnit(field)) statement[unitField] = quantity.unit || "1";
  if (statement.kind === "value") statement.quantity = quantity.name;
  if (!table) {
    [statement[field.name]] = values;
    return "";
  }
  for (const row of rows.slice(start)) delete row[field.name];
  for (const [index, value] of values.entries()) (rows[start + index] ??= {})[field.name] = value;
  statement[table] = rows.filter((row) => !isEmpty(row));
  return "";
}

export function assignment(item, fields, quantities, onAssigned) {
  const targets = targetsOf(fields);
  const complaint = h("p", { class: "problem", role: "alert", hidden: true });
  const [source, target] = [select({}, []), select({}, targets.map(({ label }, index) => [index, label]), "0")];
  let sources;
  const take = (below) => () => {
    const objection = source.value ? assign(item.statement, targets[target.value], sources[source.value], below) : "Choose a quantity first.";
    say(complaint, objection);
    if (!objection) onAssigned();
  };
  const append = button("Add below", take(true));
  const offer = () => {
    sources = sourcesFor(targets[target.value], quantities);
    const blank = h("option", { value: "" }, sources.length ? "Choose…" : "None has a unit that fits");
    source.replaceChildren(blank, ...sources.map(({ label }, index) => h("option", { value: index }, label)));
    append.hidden = !targets[target.value].table;
  };
  target.addEventListener("change", offer);
  offer();
  const from = labelled("From the DCC’s quantity", source);
  from.classList.add("double");
  const actions = h("div", { class: "field whole" }, h("div", { class: "joined" }, button("Assign", take(false)), append), complaint);
  return h("div", { class: "fields" }, labelled("Fill the field", target), from, actions);
}
