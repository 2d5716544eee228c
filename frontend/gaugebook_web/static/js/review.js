// Signs several calibrations with one password.
import { api } from "./api.js";
import { say } from "./dom.js";

const form = document.getElementById("review");

form?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const complain = (message) => say(form.querySelector(".signature .problem"), message);
  const chosen = [...form.querySelectorAll("[data-id]:has([name=chosen]:checked)")];
  const unseen = chosen.find((card) => card.querySelector("[name=acknowledged]:not(:checked)"));
  if (!chosen.length) return complain("Tick the calibrations that you approve.");
  if (unseen) return complain(`Acknowledge each warning of ${unseen.dataset.title} first.`);
  const calibrations = chosen.map((card) => ({
    id: card.dataset.id,
    revision: card.dataset.revision,
    acknowledged: [...card.querySelectorAll("[name=acknowledged]")].map(({ value }) => value),
  }));
  event.submitter.disabled = true;
  try {
    await api("POST", "/calibrations/approve", { password: form.elements.password.value, calibrations });
    location.assign("/certificates");
  } catch (error) {
    const named = error.message.replace(/calibrations\.(\d+)[\w.]*/g, (_, index) => chosen[index].dataset.title);
    complain(`Nothing was signed. ${named.replace(/^password:/, "That")}`);
    event.submitter.disabled = false;
  }
});
