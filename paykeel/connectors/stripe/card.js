export async function mount(page) {
  await page.load("https://js.stripe.com/v3/");
  const stripe = window.Stripe(page.settings.key, { locale: page.language });
  const card = stripe.elements().create("card", { style: { base: { fontSize: "16px" } } });
  page.box.classList.add("framed");
  card.mount(page.box);

  return async () => {
    const { paymentMethod, error } = await stripe.createPaymentMethod({ type: "card", card });
    if (error) throw error;
    return paymentMethod.id;
  };
}
