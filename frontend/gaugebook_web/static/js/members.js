// Fills a table of equipment with the members of a set, in one step.
import { api } from "./api.js";
import { alertPage, ask, button, h, labelled, select } from "./dom.js";
import { isEmpty } from "./paths.js";

export function membersButton(grid) {
  const slot = grid.field.children.find(({ kind, source }) => kind === "equipment" && source.includes("?kind="));
  return slot && button("Add from a set…", () => chooseMembers(grid, slot).catch((error) => alertPage(error.message)));
}

async function chooseMembers(grid, slot) {
  const { items: sets } = await api("GET", "/equipment?kind=set&limit=500");
  const list = h("div", { class: "members" });
  const chosenSet = select({ required: true }, [["", sets.length ? "Choose…" : "No set is registered"], ...sets.map(({ id, label }) => [id, label])]);
  chosenSet.addEventListener("change", async () => {
    const { items } = chosenSet.value ? await api("GET", `${slot.source}&parent_id=${chosenSet.value}&limit=500`) : { items: [] };
    const present = grid.rows.map((row) => row[slot.name]?.equipment_id);
    const offered = items.reverse().filter(({ id, status }) => status !== "retired" && !present.includes(id));
    list.replaceChildren(...offered.map(({ id, name }) => h("label", { class: "check" }, h("input", { type: "checkbox", value: id, checked: true }), name)));
  });
  ask("Add from a set", [labelled("Set", chosenSet), list], "Add", () => {
    const rows = [...list.querySelectorAll(":checked")].map(({ value }) => ({ [slot.name]: { equipment_id: Number(value) } }));
    if (!rows.length) return "Choose at least one member.";
    grid.editor.set(grid.path, [...grid.rows.filter((row) => !isEmpty(row)), ...rows]);
    grid.draw();
    return undefined;
  });
}
