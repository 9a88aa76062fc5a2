// The sandbox's card form. It is in a frame of the sandbox's own origin, as a provider's would be.
export async function mount(page) {
  const { origin, connector } = page.settings;
  const frame = document.createElement("iframe");
  frame.src = `${origin}/_card?${new URLSearchParams({ connector, language: page.language })}`;
  frame.title = page.texts.card;
  page.box.append(frame);
  await new Promise((loaded) => frame.addEventListener("load", loaded));

  return () =>
    new Promise((resolve, reject) => {
      const channel = new MessageChannel();
      channel.port1.onmessage = ({ data }) => (data.token ? resolve(data.token) : reject(new Error()));
      frame.contentWindow.postMessage("tokenize", origin, [channel.port2]);
    });
}
