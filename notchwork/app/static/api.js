// Talks to the server. All addresses are relative, so each carries the key.
import { agrees, byId, element } from "./dom.js";

const EXISTS = 409;

async function request(address, options) {
  let response;
  try {
    response = await fetch(address, options);
  } catch {
    throw new Error("Notchwork does not answer. Start `notchwork app` again, and open the address that it prints.");
  }
  const isJson = response.headers.get("content-type")?.includes("json");
  const content = isJson ? await response.json() : { error: await response.text() };
  if (!response.ok) throw Object.assign(new Error(content.error), { status: response.status });
  return content;
}

export const get = (address) => request(address);
export const post = (address, content = {}) => request(address, { method: "POST", body: JSON.stringify(content) });
export const task = (name, content) => post(`tasks/${name}`, content);
export const addressOf = (folder, name) => `files/${`${folder}/${name}`.split("/").map(encodeURIComponent).join("/")}`;

export function downloadLinks({ folder, downloads = [] }) {
  return downloads.map((name) => element("a", { href: addressOf(folder, name), download: name }, name));
}

// Calls `write(false)`, and `write(true)` if a file is in the way and the user gives it up. Else null.
export async function withoutLoss(write) {
  try {
    return await write(false);
  } catch (error) {
    if (error.status !== EXISTS) throw error;
    return (await agrees(`${error.message}. Replace it?`, "Replace it", "Keep it")) ? write(true) : null;
  }
}

// Copies a `file` into a `folder` of the app's, and gives its name there. Null if the user declines.
export function upload(file, folder) {
  return withoutLoss((replace) => request(`upload?${new URLSearchParams({ folder, name: file.name, replace })}`, { method: "POST", body: file }));
}

// Lets the user choose a file, and passes it to `use`.
export function chooseFile(use) {
  const input = byId("file");
  input.value = "";
  input.onchange = () => input.files.length && use(input.files[0]);
  input.click();
}
