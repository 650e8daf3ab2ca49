// Building elements. Strings always become text nodes: nothing on this page is ever parsed as HTML.

import { prose } from "./wording.js";

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  return fill(node, children);
}

/** Replace a node's children. Lists are flattened, and null and false are left out. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return node;
}

export const html = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

let lastId = 0;
export const newId = () => `id${++lastId}`;

/** Say something that belongs to no field, in the open dialog or at the top of the page; with no text, clear it. */
export function notify(...content) {
  const inDialog = document.querySelector("dialog[open] footer .problem");
  if (inDialog) return void fill(inDialog, content);
  const notice = document.getElementById("notice");
  const dismiss = html("button", { type: "button", class: "quiet", onclick: () => notify() }, "Dismiss");
  fill(notice, html("span", {}, content), dismiss).hidden = !content.length;
}

/** A button that ignores presses while its action runs, and reports the action's failure. */
export function button(label, action, attributes = {}) {
  const node = html("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", async () => {
    if (node.getAttribute("aria-busy")) return;
    node.setAttribute("aria-busy", "true"); // unlike `disabled`, this keeps the keyboard's focus
    try {
      await action();
    } catch (error) {
      notify(prose(error.message));
    } finally {
      node.removeAttribute("aria-busy");
    }
  });
  return node;
}

/** A button that asks for files. */
export function fileButton(label, action, { multiple = false, ...attributes } = {}) {
  const input = html("input", { type: "file", hidden: true, multiple });
  const opener = html("button", { type: "button", onclick: () => input.click(), ...attributes }, label);
  input.addEventListener("change", async () => {
    const files = [...input.files];
    input.value = "";
    opener.setAttribute("aria-busy", "true");
    try {
      if (files.length) await action(files);
    } catch (error) {
      notify(prose(error.message));
    } finally {
      opener.removeAttribute("aria-busy");
    }
  });
  return [opener, input];
}

export function select(options, value, attributes) {
  const entries = options.map(([key, label]) => html("option", { value: key, selected: key === value }, label));
  return html("select", attributes, entries);
}

export function labelled(text, control) {
  control.id ||= newId();
  return html("div", { class: "field" }, html("label", { class: "label", for: control.id }, text), control);
}

export function showDialog(title, body, actions) {
  const footer = [html("p", { class: "problem", role: "alert" }), html("div", { class: "actions" }, actions)];
  const dialog = html(
    "dialog",
    { "aria-label": title, onclose: () => dialog.remove() },
    html("h2", {}, title),
    body,
    html("footer", {}, footer),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export const card = (title, ...content) => html("section", { class: "card" }, title && html("h2", {}, title), content);

const foldsIn = (node) =>
  [...node.querySelectorAll("details[data-key], details[data-fold]")].map((each) => [
    each.dataset.key ?? each.dataset.fold,
    each,
  ]);

/** Return which of a node's named folds are open, for `refold` to put back once it has been drawn anew. */
export const folds = (node) => new Map(foldsIn(node).map(([name, each]) => [name, each.open]));

export function refold(node, before) {
  for (const [name, each] of foldsIn(node)) each.open = before?.get(name) ?? each.open;
}

/** Wrap an async function so that one call runs at a time, and of those that came meanwhile only the last. */
export function oneAtATime(action) {
  let running = false;
  let again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await action(() => again);
      }
    } finally {
      running = false;
    }
  };
}
