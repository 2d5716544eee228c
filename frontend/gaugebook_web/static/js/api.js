import { inSentences } from "./wording.js";

export class Refusal extends Error {
  constructor(status, message, problems = []) {
    super(message);
    this.status = status;
    this.problems = problems;
  }
}

const session = document.querySelector("meta[name=csrf-token]");
let csrfToken = session.content;

async function send(method, path, body, revision) {
  try {
    return await fetch(`/api/v1${path}`, {
      method,
      headers: { "Content-Type": "application/json", "X-CSRF-Token": csrfToken, ...(revision && { "If-Match": `"${revision}"` }) },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
  } catch {
    throw new Refusal(0, "The server cannot be reached. What you typed is still on this page.");
  }
}

/** After signing in again in another tab, this page still holds the token of the old session. */
async function renewCsrfToken() {
  const page = new DOMParser().parseFromString(await (await fetch("/account")).text(), "text/html");
  const fresh = page.querySelector("meta[name=csrf-token]");
  // On a shared bench, what one person typed must never be saved under the name of the next.
  if (fresh && fresh.dataset.user !== session.dataset.user) {
    throw new Refusal(401, "Someone else has signed in in this browser. Sign in again as yourself in another tab; what you typed is still on this page.");
  }
  const previous = csrfToken;
  csrfToken = fresh?.content ?? previous;
  return csrfToken !== previous;
}

/** With a `revision`, the change is refused if someone else has made one since. */
export async function api(method, path, body, revision) {
  let response = await send(method, path, body, revision);
  if (response.status === 403 && (await renewCsrfToken())) response = await send(method, path, body, revision);
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  if (response.status === 401) {
    throw new Refusal(401, "Your session has ended. Sign in again in another tab; what you typed is still on this page.");
  }
  const message = answer.errors?.length ? inSentences(answer.errors) : (answer.detail ?? `The server answered ${response.status}.`);
  throw new Refusal(response.status, message, answer.errors);
}

export async function finished(jobId, onProgress = () => {}) {
  for (;;) {
    const job = await api("GET", `/jobs/${jobId}?wait=0.7`);
    if (!["queued", "running"].includes(job.status)) return job;
    onProgress(job);
  }
}

/** Waits for a job, and downloads what it made. */
export async function madeDocument(job) {
  const { status, message } = await finished(job.id);
  if (status !== "done") throw new Error(message);
  Object.assign(document.createElement("a"), { href: `/api/v1/jobs/${job.id}/pdf`, download: "" }).click();
}

/** Downloads the file with which a POST answers. */
export async function postedFile(path, body) {
  const response = await send("POST", path, body);
  if (!response.ok) throw new Error((await response.json()).detail);
  const [, download] = response.headers.get("Content-Disposition").match(/filename="(.*?)"/);
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download }).click();
}

export const filled = (pattern, answer) => pattern.replace(/\{(\w+)\}/g, (_, name) => [answer[name]].flat().join("\n"));

/** Goes to an address such as /equipment/{id}, or reloads the page if there is none. */
export function proceed(then, answer) {
  if (then) location.assign(filled(then, answer));
  else location.reload();
}

const recent = new Map();

/** A GET whose answer is shared for a few seconds, since every row of a table asks for the same list. */
export function lookUp(path) {
  if (!recent.has(path)) {
    recent.set(path, api("GET", path));
    setTimeout(() => recent.delete(path), 5000);
  }
  return recent.get(path);
}

export const forgetLookUps = () => recent.clear();
