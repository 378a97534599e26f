// Builds the page. Text only ever becomes text nodes, so a user's markup stays text.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter(Boolean);

// An element. Properties with a hyphen, and `list`, are set as attributes. Empty children are left out.
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  made.append(...present(children));
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "list") made.setAttribute(name, value);
    else made[name] = value;
  }
  return made;
}

// Replaces the content of `parent`. A control with an id keeps the keyboard's focus.
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) && document.activeElement.id;
  parent.replaceChildren(...present(children));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

export const paragraph = (text, className = "") => element("p", { className }, text);
export const row = (...children) => element("div", { className: "row" }, children);
export const labelled = (text, control) => element("label", {}, `${text} `, control);
export const button = (id, text, action, className = "") => element("button", { id, className, onclick: guarded(action) }, text);

// A list to choose from; `options` are pairs of a value and its text.
export function choice(id, options, value, onchange = null) {
  return element("select", { id, value, onchange }, options.map(([own, text]) => element("option", { value: own }, text)));
}

export function notify(text, isBad = false) {
  byId("notice").className = isBad ? "bad" : "";
  fill(byId("notice"), text && [element("span", {}, text), button("dismiss", "Close", () => notify(""))]);
}

// The `action`, which then shows its error to the user.
export function guarded(action) {
  return async (...values) => {
    try {
      await action(...values);
    } catch (error) {
      notify(error.message, true);
    }
  };
}

// Whether the user agrees. Escape and the button that has the focus both decline.
export function agrees(question, yes, no) {
  const dialog = byId("question");
  byId("asked").textContent = question;
  Object.assign(byId("yes"), { textContent: yes, onclick: () => dialog.close("yes") });
  Object.assign(byId("no"), { textContent: no, onclick: () => dialog.close("no") });
  dialog.returnValue = "no";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

// Runs `work` once at a time. Calls that come meanwhile lead to one more run.
export function coalesced(work) {
  let isRunning = false, isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await guarded(work)();
    }
    isRunning = false;
  };
}
