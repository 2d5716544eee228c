// Signs several calibrations with one password.
import { api } from "./api.js";
import { say } from "./dom.js";
import { inSentences, inWords } from "./wording.js";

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
    const subjectOf = (path) => chosen[path.match(/^calibrations\.(\d+)/)?.[1]]?.dataset.title ?? inWords(path);
    complain(`Nothing was signed. ${error.problems?.length ? inSentences(error.problems, subjectOf) : error.message}`);
    event.submitter.disabled = false;
  }
});
