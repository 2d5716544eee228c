// A form that needs a record which does not exist yet sends the user to another tab, and so loses nothing that was typed.
import { h } from "./dom.js";

const channel = new BroadcastChannel("detours");
const awaited = new Map();
channel.addEventListener("message", ({ data }) => awaited.get(data.token)?.(data.id));

/** A link to a form. `onDone` gets the id of what was entered there. */
export function detour(label, address, onDone) {
  const token = crypto.getRandomValues(new Uint32Array(2)).join("");
  const onclick = () => awaited.set(token, onDone);
  return h("a", { href: `${address}${address.includes("?") ? "&" : "?"}for=${token}`, target: "_blank", class: "detour", onclick }, label);
}

/** If another tab is waiting for this record, hands it over and closes this one. */
export function endDetour({ id }) {
  const token = new URLSearchParams(location.search).get("for");
  if (!token) return;
  channel.postMessage({ token, id });
  window.close();
}
