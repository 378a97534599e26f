// The first screen: the gallery of kinds, and the files that can be opened.
import { get, task } from "./api.js";
import { button, byId, coalesced, element, fill } from "./dom.js";
import { live, state } from "./state.js";

export const isPart = (name) => live.server.partSuffixes.some((suffix) => name.toLowerCase().endsWith(suffix));
const canOpen = (name) => isPart(name) || /\.toml$|(^|\/)result\.json$/i.test(name);

// One at a time, and only while they are in sight, so that they keep no other request waiting.
const drawPictures = coalesced(async () => {
  for (const image of document.querySelectorAll(".card img:not([src])")) {
    if (state.screen !== "start") return;
    image.src = (await task("picture", { kind: image.dataset.kind })) ?? "part.svg";
  }
});

export async function showStart(openKind, openFile) {
  live.server = await get("session");
  byId("root").textContent = `Files are kept in ${live.server.root}`;
  fill(byId("files"), live.server.files.filter(canOpen).map((name) => element("li", {}, button(`open-${name}`, name, () => openFile(name)))));
  if (!byId("gallery").children.length) {
    const card = ({ name, summary }) => {
      const content = [element("img", { alt: "", "data-kind": name }), element("strong", {}, name), element("span", {}, summary)];
      return button(`kind-${name}`, content, () => openKind(name), "card");
    };
    const subject = ({ title, kinds }) => element("div", {}, element("h2", {}, title), element("div", { className: "cards" }, kinds.map(card)));
    fill(byId("gallery"), (await task("kinds")).map(subject));
  }
  drawPictures();
}
