// Only cards need this script. It adds the provider's card form, and keeps the page up to date.
const main = document.querySelector("main");
const data = JSON.parse(main.dataset.page);
const own = new URL(`${main.dataset.token}/`, location.href);
const find = (selector) => document.querySelector(selector);

const POLL_MS = 2000;
const RETURN_MS = 3000;

function say(message) {
  Object.assign(find("#alert"), { textContent: message, hidden: false }).focus();
}

// What a connector's card module is given.
const page = {
  box: find("#card"),
  settings: data.card?.settings,
  texts: data.texts,
  language: document.documentElement.lang,
  load: (src) =>
    new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    }),
  showCardFields() {
    page.box.append(find("#card-fields").content.cloneNode(true));
    return { read: readCardFields };
  },
  // The form submits nowhere until the caller sets its method and action.
  hiddenForm(fields) {
    const form = Object.assign(document.createElement("form"), { method: "dialog", hidden: true });
    for (const [name, value] of Object.entries(fields)) {
      form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    }
    return document.body.appendChild(form);
  },
};

function readCardFields() {
  const inputs = [...page.box.querySelectorAll("input")];
  if (!inputs.every((input) => input.reportValidity())) throw new Error();
  const { number, holder, expiry, code } = Object.fromEntries(inputs.map((input) => [input.dataset.part, input.value]));
  const digits = expiry.replace(/\D/g, "");
  return { number: number.replace(/\D/g, ""), holder, month: digits.slice(0, 2), year: `20${digits.slice(-2)}`, code };
}

function startCardForm() {
  if (!page.box) return null;
  const ready = import(new URL("card.js", own)).then((card) => (data.action ? card.act(page, data.action) : card.mount(page)));
  ready.catch(() => say(data.texts.no_card_form));
  return ready;
}

function showChosenMethod() {
  const method = find("[name=method]:checked").value;
  for (const part of document.querySelectorAll("[data-for]")) {
    part.hidden = !part.dataset.for.split(" ").includes(method);
    for (const input of part.querySelectorAll("[form=pay]")) {
      input.disabled = part.hidden;
      input.required = input.type !== "checkbox";
    }
  }
  const button = find("#submit");
  const total = find("select:enabled")?.selectedOptions[0].dataset.total ?? button.dataset.total;
  if (total) button.textContent = data.texts.pay.replace("{total}", () => total);
}

// Runs one task at a time for a button. The server would reject a second anyway.
async function whileBusy(button, work, { staysBusy }) {
  if (button.ariaDisabled) return;
  button.ariaDisabled = "true";
  try {
    await work();
    if (!staysBusy) button.ariaDisabled = null;
  } catch {
    button.ariaDisabled = null;
    say(data.texts.invalid_token);
  }
}

function handleForm(form, cardForm) {
  showChosenMethod();
  main.addEventListener("change", showChosenMethod);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const send = async () => {
      const needsToken = form.elements.method.value === "card" && data.card.givesToken;
      form.elements.token.value = needsToken ? await (await cardForm)() : "";
      HTMLFormElement.prototype.submit.call(form);
    };
    whileBusy(find("#submit"), send, { staysBusy: true });
  });
}

function countDown(timer) {
  const endsAt = Date.now() + 1000 * timer.dataset.seconds;
  const show = () => {
    const left = Math.max(0, Math.round((endsAt - Date.now()) / 1000));
    const parts = [Math.floor(left / 3600), Math.floor(left / 60) % 60, left % 60];
    timer.textContent = parts.slice(left < 3600 ? 1 : 0).map((part) => String(part).padStart(2, "0")).join(":");
  };
  timer.parentElement.hidden = false;
  show();
  setInterval(show, 1000);
}

async function copyCode() {
  const code = find("#code");
  code.select();
  await (navigator.clipboard?.writeText(code.value) ?? Promise.reject()).catch(() => document.execCommand("copy"));
  find("#copy").textContent = data.texts.copied;
}

async function watch() {
  const reply = await fetch(new URL("state", own)).catch(() => null);
  const hasChanged = reply?.ok && (await reply.json()).state !== data.state;
  // Do not reload while a form is being submitted: its response is the next page.
  if (hasChanged && !find("#submit")?.ariaDisabled) location.replace(location.pathname);
  else setTimeout(watch, POLL_MS);
}

// Redirect only once, so that a buyer who comes back from the bank is not sent there again.
function goToBank(link) {
  const key = `${main.dataset.token}/${data.state}`;
  if (sessionStorage.getItem(key)) return;
  sessionStorage.setItem(key, "gone");
  location.assign(link.href);
}

const cardForm = startCardForm();
if (find("#pay")) handleForm(find("#pay"), cardForm);
if (find("[role=timer]")) countDown(find("[role=timer]"));
if (find("#redirect")) goToBank(find("#redirect"));
if (find("#back") && !find("#upsell, .notice")) setTimeout(() => location.assign(find("#back").href), RETURN_MS);
if (data.waits) setTimeout(watch, POLL_MS);
find("#copy")?.addEventListener("click", copyCode);
find("#act")?.addEventListener("click", () => whileBusy(find("#act"), async () => (await cardForm)(), { staysBusy: false }));
(find("[aria-invalid]") ?? find("#alert:not([hidden])"))?.focus();
// The back button can show a page from memory, with its button still busy.
addEventListener("pageshow", (event) => event.persisted && location.replace(location.pathname));
