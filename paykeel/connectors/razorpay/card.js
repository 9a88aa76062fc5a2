export async function act(page, action) {
  await page.load(action.url);

  // Its own retries would get round the limit on card tries.
  return async () => new window.Razorpay({ ...action.fields, redirect: true, retry: { enabled: false } }).open();
}
