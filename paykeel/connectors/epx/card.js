// Browser Post: the card goes in a form straight to EPX, which sends the buyer back.
export async function act(page, action) {
  const fields = page.showCardFields();

  return async () => {
    const { number, month, year, code } = fields.read();
    const form = page.hiddenForm({ ...action.fields, ACCOUNT_NBR: number, EXP_DATE: year.slice(-2) + month, CVV2: code });
    form.method = "post";
    form.action = action.url;
    form.submit();
  };
}
