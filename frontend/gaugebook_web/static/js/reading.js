// Sending a file, and saying how a table is to be read where it does not show that itself.
import { h, labelled, select } from "./dom.js";

export const TABLE_FILES = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods";

const ENCODINGS = {
  "utf-8": "UTF-8",
  "utf-16-le": "UTF-16",
  "utf-16-be": "UTF-16, big-endian",
  cp1252: "Western",
  cp1250: "Central European",
  cp1251: "Cyrillic",
  cp1253: "Greek",
  cp1254: "Turkish",
  cp1257: "Baltic",
  cp850: "Western, DOS",
  cp866: "Cyrillic, DOS",
  "mac-roman": "Western, Macintosh",
  gb18030: "Chinese, simplified",
  cp950: "Chinese, traditional",
  cp932: "Japanese",
  cp949: "Korean",
};
const SEPARATORS = { tab: "Tab", semicolon: "Semicolon", comma: "Comma", bar: "Bar", space: "Space" };
const DECIMAL_MARKS = { point: "Point: 1,234.5", comma: "Comma: 1.234,5" };
const DATE_ORDERS = { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" };
const LARGEST_MIB = 20;

export function asUpload(file) {
  return new Promise((done, fail) => {
    if (!file.size) return fail(new Error("The file is empty"));
    if (file.size > LARGEST_MIB * 2 ** 20) return fail(new Error(`The file is larger than ${LARGEST_MIB} MiB`));
    const reader = new FileReader();
    reader.onload = () => done({ name: file.name, content_base64: reader.result.split(",")[1] });
    reader.onerror = () => fail(reader.error);
    return reader.readAsDataURL(file);
  });
}

/** A refusal as sentences, without the last full stop. */
export const causeOf = (error) => error.message.replace(/\.$/, "");

/** Fields that change `options`. `found` is what the server made of the table, if it could read it. */
export function readingFields(options, found, isFile, onchange) {
  const { dialect = {}, heading_row: headingRow } = found ?? {};
  const chooser = (name, label, choices) => {
    const automatic = dialect[name] ? `Found: ${choices[dialect[name]] ?? dialect[name]}` : "From the table";
    const change = ({ target }) => onchange(name, (options[name] = target.value || undefined));
    return labelled(label, select({ name, onchange: change }, [["", automatic], ...Object.entries(choices)], options[name]));
  };
  const changeRow = ({ target }) => onchange("heading_row", (options.heading_row = target.value || undefined));
  const placeholder = headingRow ? `Found: ${headingRow}` : "From the table";
  return [
    dialect.sheets?.length > 1 && chooser("sheet", "Sheet", Object.fromEntries(dialect.sheets.map((name) => [name, name]))),
    isFile && !dialect.sheet && chooser("encoding", "Encoding", ENCODINGS),
    !dialect.sheet && chooser("separator", "Separator", SEPARATORS),
    chooser("decimal_mark", "Decimal mark", DECIMAL_MARKS),
    chooser("date_order", "Order of dates", DATE_ORDERS),
    labelled("Row of the headings", h("input", { name: "heading_row", inputmode: "numeric", value: options.heading_row, placeholder, onchange: changeRow })),
  ].filter(Boolean);
}

/** Draws a part of the page anew, and leaves the cursor in the control of the same name. */
export function redraw(element, ...children) {
  const name = element.contains(document.activeElement) && document.activeElement.name;
  element.replaceChildren(...children.flat().filter(Boolean));
  if (name) element.querySelector(`[name="${name}"]`)?.focus();
}
