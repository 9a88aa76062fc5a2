export async function mount(page) {
  const fields = page.showCardFields();

  return async () => {
    const { number, holder, month, year, code } = fields.read();
    const card = { number, holder_name: holder, exp_month: Number(month), exp_year: Number(year), cvv: code };
    const reply = await fetch(page.settings.url, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ type: "card", card }),
    });
    if (!reply.ok) throw new Error();
    return (await reply.json()).id;
  };
}
