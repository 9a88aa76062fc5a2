// Appmax's script reads a form of its own, by these marks and names, when that is submitted.
const MARKS = {
  number: ["number", "card-number"],
  holder: ["holder_name", "card-holder-name"],
  month: ["expiration_month", "exp-month"],
  year: ["expiration_year", "exp-year"],
  code: ["cvv", "cvv"],
};

export async function mount(page) {
  const fields = page.showCardFields();
  const form = page.hiddenForm(Object.fromEntries(Object.values(MARKS).map(([, name]) => [name, ""])));
  form.dataset.appmaxCheckout = "";
  for (const [mark, name] of Object.values(MARKS)) form.elements[name].setAttribute("appmax-form-element", mark);
  await page.load(page.settings.script);

  // It can answer one submit twice, and also reports the buyer's IP address this way.
  let waiting;
  const succeed = (answer) => (answer?.token || typeof answer === "string") && waiting?.resolve(answer.token ?? answer);
  window.AppmaxScripts.init(succeed, (error) => waiting?.reject(error), page.settings.external_id);

  return () =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      for (const [part, value] of Object.entries(fields.read())) form.elements[MARKS[part][1]].value = value;
      form.requestSubmit();
    });
}
