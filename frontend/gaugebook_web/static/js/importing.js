// Shows what a spreadsheet was understood to say, and imports it once nothing is wrong.
import { api } from "./api.js";
import { alertPage, button, h, labelled, select } from "./dom.js";
import { asUpload, causeOf, readingFields, redraw, TABLE_FILES } from "./reading.js";

const ACTIONS = { create: ["New", "good"], update: ["Changed", "wait"], keep: ["Unchanged", "open"] };
const WITH_DEFAULT = { kind: "Kind, where none is given", route: "Route, where none is given" };
const MOVES_COLUMNS = ["sheet", "separator", "heading_row"];

const root = document.getElementById("importing");
const setup = JSON.parse(root.dataset.setup);
const [about, settings, findings] = [h("p", { class: "quiet inset" }), h("div"), h("div")];
const state = h("span", { class: "quiet", role: "status" });
let kind = setup.kinds.find(({ id }) => id === setup.kind);
let file;
let options = { columns: {}, defaults: {} };
let latest = 0;

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const request = () => ({ kind: kind.id, file, options });
const card = (title, ...content) => h("section", { class: "card" }, h("h2", {}, title), content);

function table(label, headings, rows) {
  const head = h("thead", {}, h("tr", {}, headings.map((text) => h("th", { scope: "col" }, text))));
  const body = h("tbody", {}, rows.map((cells) => h("tr", {}, cells.map((cell) => h("td", {}, cell)))));
  return h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, h("table", { class: "list" }, head, body));
}

async function check() {
  const template = (format) => h("a", { href: `/api/v1/import-kinds/${kind.id}/template?format=${format}` }, format === "csv" ? "CSV" : format);
  about.replaceChildren(`${kind.summary} Your own headings will do, or start from a template: `, template("xlsx"), " or ", template("csv"), ".");
  const turn = ++latest;
  alertPage("");
  state.textContent = file ? "Checking every row…" : "";
  findings.querySelector(".primary")?.setAttribute("disabled", "");
  let preview;
  try {
    preview = file && (await api("POST", "/import-previews", request()));
  } catch (error) {
    if (turn === latest) alertPage(`${causeOf(error)}.`);
  }
  if (turn !== latest) return;
  state.textContent = "";
  redraw(settings, file && readingCard(preview));
  redraw(findings, preview && [verdict(preview), problemsCard(preview), notesCard(preview), columnsCard(preview), rowsCard(preview)]);
}

function readingCard(preview) {
  const changed = (name) => {
    if (MOVES_COLUMNS.includes(name)) options.columns = {};
    check();
  };
  const defaults = kind.fields.filter(({ id }) => id in WITH_DEFAULT).map(({ id, choices }) => {
    const onchange = ({ target }) => check((options.defaults[id] = target.value));
    return labelled(WITH_DEFAULT[id], select({ name: id, onchange }, [["", ""], ...Object.entries(choices)], options.defaults[id]));
  });
  return card("How it is read", h("div", { class: "fields" }, readingFields(options, preview, true, changed), defaults));
}

function verdict({ created, updated, unchanged, problem_count: problems }) {
  if (problems) return h("p", { class: "notice bad", role: "alert" }, `Nothing can be imported yet: ${counted(problems, "problem")}. Change how the file is read, or correct it and choose it again.`);
  if (!created && !updated) return h("p", { class: "notice good" }, "Everything in this file is already there.");
  const start = async ({ target }) => {
    target.disabled = true;
    try {
      location.assign(`/imports/${(await api("POST", "/imports", request())).id}`);
    } catch (error) {
      alertPage(`${causeOf(error)}.`);
      target.disabled = false;
    }
  };
  const summary = h("span", {}, `${created} new, ${updated} changed, ${unchanged} unchanged`);
  return h("div", { class: "card padded progress" }, button(`Import ${counted(created + updated, "row")}`, start, { class: "primary" }), summary);
}

function problemsCard({ problems, problem_count: count }) {
  const rows = problems.map(({ field, message }) => [field, h("span", { class: "fault" }, message)]);
  return count > 0 && card(count > problems.length ? `The first ${problems.length} problems` : "Problems", table("Problems", ["Where", "What"], rows));
}

const notesCard = ({ notes }) => notes.length > 0 && card("Notes", h("ul", { class: "plain-list" }, notes.map((note) => h("li", {}, note))));

function columnsCard({ columns }) {
  const choices = (isCommon) => kind.fields.filter((field) => field.is_common === isCommon).map(({ id, label }) => h("option", { value: id }, label));
  const rows = columns.map(({ number, letter, heading, field, examples }) => {
    const onchange = ({ target }) => check((options.columns[number] = target.value));
    const chooser = h("select", { name: `column-${number}`, "aria-label": `Column ${letter} holds`, onchange }, h("option", { value: "" }, "Leave out"), choices(true));
    if (choices(false).length) chooser.append(h("optgroup", { label: "Only for some kinds" }, choices(false)));
    chooser.value = field ?? "";
    return [letter, heading, h("span", { class: "quiet" }, examples.join(" · ")), chooser];
  });
  return card("Columns", table("Columns", ["Column", "Heading", "Its first cells", "Holds"], rows));
}

function rowsCard({ rows }) {
  const used = kind.fields.filter(({ id }) => rows.some(({ shown }) => id in shown));
  const cells = ({ row, action, shown }) => [String(row), h("span", { class: `chip ${ACTIONS[action][1]}` }, ACTIONS[action][0]), ...used.map(({ id }) => shown[id])];
  const understood = table("Rows as understood", ["Row", "Record", ...used.map(({ label }) => label)], rows.map(cells));
  understood.classList.add("understood");
  return rows.length > 0 && card("The first rows, as understood", understood);
}

async function choose({ target }) {
  const [chosen] = target.files;
  if (!chosen) return;
  // A corrected file keeps what was said about it.
  if (chosen.name !== file?.name) options = { columns: {}, defaults: {} };
  chooser.textContent = chosen.name;
  try {
    file = await asUpload(chosen);
    await check();
  } catch (error) {
    await check((file = undefined));
    alertPage(`${causeOf(error)}.`);
  }
  // Otherwise choosing the same file again would not count as a change.
  target.value = "";
}

function changeKind({ target }) {
  kind = setup.kinds.find(({ id }) => id === target.value);
  Object.assign(options, { columns: {}, defaults: {} });
  check();
}

const picker = h("input", { type: "file", accept: TABLE_FILES, hidden: true, onchange: choose });
const chooser = button("Choose a CSV, TSV, xlsx, xls or ods file…", () => picker.click());
const kinds = select({ onchange: changeKind }, setup.kinds.map(({ id, title }) => [id, title]), kind.id);
const source = h("div", { class: "field double" }, h("span", { class: "label" }, "From"), h("div", { class: "progress" }, chooser, picker, state));
root.append(h("section", { class: "card" }, h("div", { class: "fields" }, labelled("Import", kinds), source), about), settings, findings);
check();
