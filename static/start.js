// The first page's form: it shows the chosen job's questions, and names the currency that prices are read in.
const form = document.getElementById("start");
const { currency } = form.elements;
const start = form.querySelector(".go button");
const words = start.textContent;

function show() {
  for (const questions of form.querySelectorAll("[data-job]")) questions.hidden = questions.dataset.job !== form.elements.kind.value;
  for (const price of form.querySelectorAll("[data-supply]")) price.hidden = price.dataset.supply !== price.parentElement.querySelector("select").value;
  if (!currency) return; // a template has its own
  const local = form.querySelector("[name=match]:checked")?.dataset.currency;
  if (local && local !== currency.options[0].text) {
    currency.options[0].text = local;
    currency.selectedIndex = 0;
    // They were for another currency.
    for (const field of form.querySelectorAll("[data-rate] input")) field.value = "";
    form.querySelector("div[data-rate]").dispatchEvent(new Event("input"));
  }
  // Until a place is known no currency is sent, and the server then takes prices to be in the place's own.
  currency.disabled = form.querySelector(".money").hidden = currency.options[0].text === "USD";
  for (const rates of form.querySelectorAll("[data-rate]")) rates.hidden = currency.value === "USD";
  for (const unit of form.querySelectorAll("[data-unit]")) unit.textContent = currency.value;
}

form.addEventListener("change", show);
form.addEventListener("htmx:afterSwap", show);
// Towns that were found for older text must never be chosen.
form.elements.town.addEventListener("input", () => form.querySelector(".found").replaceChildren());
// Among the towns, Enter chooses one and goes on to the questions. It does not start the project.
form.querySelector(".where").addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const town = event.target.name === "match" ? event.target : form.querySelector("[name=match]:checked");
  if (event.key === "ArrowDown" && event.target === form.elements.town && town) {
    event.preventDefault();
    town.focus();
  } else if (event.key === "Enter") {
    event.preventDefault();
    town?.click();
    if (town) form.querySelector("[data-job]:not([hidden]) .question:not([hidden]) input").focus();
  }
});
// Sizing takes a second or so, in which a second click would make a second project.
form.addEventListener("submit", () => Object.assign(start, { disabled: true, textContent: start.dataset.working }));
addEventListener("pageshow", () => {
  Object.assign(start, { disabled: false, textContent: words });
  show();
});
show();
