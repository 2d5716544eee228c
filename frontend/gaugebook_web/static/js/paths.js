// A form is one JSON document, and a dotted path such as points.2.indication names a place in it.

export const join = (...parts) => parts.filter((part) => part !== "").join(".");

export function isEmpty(value) {
  if (value == null) return true;
  if (typeof value === "object") return Object.values(value).every(isEmpty);
  return String(value).trim() === "";
}

export function get(root, path) {
  return path === "" ? root : path.split(".").reduce((node, key) => node?.[key], root);
}

/** An empty value is removed. At the top it becomes null, which is how a PATCH clears a field. */
export function set(root, path, value, keepEmpty = false) {
  const keys = path.split(".");
  let node = root;
  for (const [depth, key] of keys.slice(0, -1).entries()) {
    if (Array.isArray(node)) while (node.length < Number(key)) node.push({});
    if (node[key] == null || typeof node[key] !== "object") node[key] = /^\d+$/.test(keys[depth + 1]) ? [] : {};
    node = node[key];
  }
  if (keepEmpty || !isEmpty(value)) node[keys.at(-1)] = value;
  else if (keys.length === 1) node[keys[0]] = null;
  else delete node[keys.at(-1)];
}
