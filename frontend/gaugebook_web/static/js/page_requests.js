/** Asks one of the page routes that only work something out. */
export async function workOut(address, body) {
  const response = await fetch(address, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  if (response.redirected) throw new Error("Your session has ended. Sign in again in another tab; what you typed is still on this page.");
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response.json();
}
