// Between a quantity as the API writes it and the cells that it is typed in.
import { isEmpty } from "./paths.js";

const asObject = (typed) => (typed !== null && typeof typed === "object" ? { ...typed } : { value: typed });

/** `form` is "U", "u" or "half_width". `rest` keeps what no cell shows, such as degrees of freedom. */
export function unpack(typed) {
  const { value, observations, unit, U, u, half_width, k, excluded, ...rest } = asObject(typed);
  const form = half_width != null ? "half_width" : u != null ? "u" : "U";
  const cells = Array.isArray(observations) ? observations.map(asObject) : isEmpty(value) ? [] : [{ value }];
  return { cells, unit, form, size: U ?? u ?? half_width, k, excluded, rest };
}

export function pack(field, { cells, unit, form, size, k, excluded, rest }) {
  const filled = Array.from(cells, (cell) => (isEmpty(cell?.value) ? null : cell));
  while (filled.length && !filled.at(-1)) filled.pop();
  const stated = !isEmpty(size);
  const factor = form === "U" && !isEmpty(k) ? { k } : {};
  if (!filled.length && !stated) return undefined;

  const packed = stated ? { [form]: size, ...factor, ...rest } : {};
  if (filled.length > 1 || filled[0]?.excluded || (field.kind === "readings" && !stated)) {
    packed.observations = filled.map((cell) => cell && (cell.excluded ? cell : cell.value));
  } else if (filled.length) {
    packed.value = filled[0].value;
  }
  if (unit != null && unit !== field.unit) packed.unit = unit;
  if (excluded) packed.excluded = excluded;
  return Object.keys(packed).join() === "value" ? packed.value : packed;
}

/** A small number that came over the API, in the short form that instruments show. Typed text stays as it is. */
export const asTyped = (value) => (typeof value === "number" && value && Math.abs(value) < 1e-3 && String(value).length > 7 ? value.toExponential() : value);

export const unitChoices = (field) => field.units.map((unit) => [unit, unit || "ratio"]);

/** Close enough to tell one number from several. The server has the last word. */
export const looksNumeric = (value) => /^[-+−]?[\d\u00a0\u202f]*[.,]?[\d\u00a0\u202f]*\d[.,]?\s*([eE][-+−]?\d+|[×x].+)?$/.test(String(value ?? "").trim());
