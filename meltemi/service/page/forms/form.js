// Forms for the tables of a case, generated from its schema.

import { fixed } from "../api.js";
import { button, fill, folds, html, oneAtATime, refold } from "../dom.js";
import { sentence } from "../figures.js";
import { prose } from "../wording.js";
import { field, problemPlace } from "./fields.js";
import { firstKeys, idleKeys, itemOf, kindOf, resolve, titleOf } from "./schema.js";
import { print } from "./typed.js";

/** A form for some top-level tables and keys. Unless `folded`, the first table starts open. `first` gives
 * some tables other keys to begin with, and opens them all. */
export function caseForm(design, names, { signal, folded = false, first } = {}) {
  const node = html("form", { class: "case-form", onsubmit: (event) => event.preventDefault() });
  let estimates = [];

  function draw() {
    const known = names.filter((name) => fixed.schema.properties[name]);
    const before = folds(node);
    fill(
      node,
      known.map((name) => entry(design, [name], fixed.schema.properties[name], draw, first)),
    );
    node
      .querySelectorAll(":scope > details")
      .forEach((each, index) => (each.open = Boolean(first) || (!index && !folded)));
    refold(node, before);
    showEstimates(estimates);
  }

  const typedFields = () =>
    [...node.querySelectorAll(".pad input")].map((input) => [input, pathOf(input.closest("[data-key]"))]);

  /** Follow a key that was set by something else than its field, such as a drawing. */
  function follow({ detail: key }) {
    const holder = [...node.querySelectorAll(".field")].find((each) => each.dataset.key === key);
    const control = holder?.querySelector("[data-usual]");
    if (!control || control === document.activeElement) return;
    const value = design.value(pathOf(holder));
    if (control.matches("select")) control.value = JSON.stringify(value) ?? "";
    else control.value = print(value);
  }

  /** Under each number that was typed with a unit or a comma, show what it was read as. */
  const showReadings = oneAtATime(async (isOutdated) => {
    const isText = ([, path]) => typeof design.value(path) === "string";
    for (const place of node.querySelectorAll(".reading")) place.textContent = "";
    if (!typedFields().some(isText)) return;
    const checked = await design.check().catch(() => null);
    if (!checked || isOutdated()) return;
    for (const [input, path] of typedFields().filter(isText)) {
      const [field, value] = [input.closest(".field"), path.reduce((here, part) => here?.[part], checked.case)];
      field.querySelector(".reading").textContent =
        `= ${print(value)} ${field.querySelector(".unit")?.textContent ?? ""}`;
    }
  });

  /** Show what was taken for each key that is left out, greyed in its field. */
  function showEstimates(latest) {
    estimates = latest;
    const values = new Map(estimates.map(({ key, value }) => [key, `≈ ${value.replace(/^\[|\]$/g, "")}`]));
    for (const input of node.querySelectorAll("[data-usual]")) {
      const shown = values.get(input.closest("[data-key]").dataset.key) ?? input.dataset.usual;
      if (input.matches("select")) input.options[0].text = shown;
      else input.placeholder = shown;
    }
  }

  /** Return the element of a dotted key, or else of the nearest table round it, with its folds opened. */
  function unfolded(key = "") {
    const holders = new Map([...node.querySelectorAll("[data-key]")].map((each) => [each.dataset.key, each]));
    const parts = key.split(".");
    while (parts.length && !holders.has(parts.join("."))) parts.pop();
    const holder = holders.get(parts.join("."));
    for (let around = holder; (around = around?.closest("details")); around = around.parentElement) around.open = true;
    return holder;
  }

  /** Take the user to a key, and return whether this form has it. */
  function reveal(key) {
    const holder = unfolded(key);
    if (!holder) return false;
    const panel = node.closest(".inputs") ?? node.parentElement; // only this scrolls, so that the results stay in view
    panel.scrollTop += holder.getBoundingClientRect().top - panel.getBoundingClientRect().top - panel.clientHeight / 5;
    controlOf(holder).focus({ preventScroll: true });
    return true;
  }

  /** Put a problem beside its field, or else its table; null clears it. Return its text, if it found a place. */
  function showProblem(problem, focus = false) {
    for (const place of node.querySelectorAll(".problem")) place.textContent = "";
    for (const control of node.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
    const holder = problem?.field && unfolded(problem.field);
    if (!holder) return null;
    const control = controlOf(holder);
    const bare = problem.message.replace(`${holder.dataset.key}: `, "").replace(/^(found|this|unknown) /, sentence);
    const text = control.validationMessage || prose(bare);
    holder.querySelector(":scope > .problem").textContent = text;
    if (holder.matches(".field")) control.setAttribute("aria-invalid", "true");
    if (focus) control.focus();
    return text;
  }

  draw();
  showReadings();
  design.addEventListener("replace", draw, { signal });
  for (const listener of [follow, showReadings]) design.addEventListener("edit", listener, { signal });
  return { node, reveal, showProblem, showEstimates };
}

const pathOf = (holder) => holder.dataset.key.split(".").map((part) => (/^\d+$/.test(part) ? Number(part) : part));

const controlOf = (holder) =>
  (holder.matches(".field") && holder.querySelector("input:invalid")) ||
  holder.querySelector("summary, input:not([hidden]), select, textarea, button");

function entry(design, path, raw, redraw, first) {
  const node = resolve(raw);
  const kind = kindOf(node);
  if (kind !== "table" && kind !== "tables") return field(design, path, node, redraw);
  const body = (kind === "table" ? keys : entries)(design, path, node, first);
  return html(
    "details",
    { class: "table", "data-key": path.join(".") },
    html("summary", {}, titleOf(path)),
    node.description && html("p", { class: "help" }, prose(node.description)),
    problemPlace(),
    body,
  );
}

/** A table's keys: those that most people need, then the rest, folded away. */
function keys(design, path, node, own) {
  const holder = html("div", { class: "keys" });
  const draw = () => {
    const focused = holder.contains(document.activeElement) && document.activeElement.closest("[data-key]").dataset.key;
    const given = design.value(path) ?? {};
    const all = Object.keys(node.properties);
    const wanted = [...firstKeys(design, path, node, own), ...(node.required ?? []), ...Object.keys(given)];
    const first = [...new Set(wanted)].filter((name) => all.includes(name));
    const hidden = path.join(".") === "hull" ? idleKeys(design) : [];
    const rest = all.filter((name) => !first.includes(name) && !hidden.includes(name));
    const each = (name) => entry(design, [...path, name], node.properties[name], draw);
    const more = html(
      "details",
      { class: "more", "data-fold": `more ${path}` },
      html("summary", {}, `More (${rest.length})`),
      rest.map(each),
    );
    fill(holder, first.map(each), rest.length > 0 && more);
    if (focused) holder.querySelector(`[data-key="${focused}"] select`)?.focus();
  };
  draw();
  return holder;
}

const EAGER_ENTRIES = 50; // of a longer list, such as a weight estimate, an entry is drawn when it is opened

/** A list of tables, such as seas or sails. */
function entries(design, path, node) {
  const holder = html("div", { class: "entries" });
  const item = itemOf(node);
  const list = () => design.value(path) ?? [];

  function one(_, index) {
    const here = [...path, index];
    const drop = () => {
      design.set(here, undefined);
      draw();
      add.focus();
    };
    const title = html("summary");
    const entitle = () => fill(title, String(design.value(here).name ?? `Number ${index + 1}`));
    const details = html(
      "details",
      { class: "entry", "data-key": here.join("."), oninput: entitle },
      entitle(),
      problemPlace(),
    );
    const complete = () => details.append(keys(design, here, item), button("Remove", drop, { class: "quiet" }));
    if (list().length <= EAGER_ENTRIES || index === list().length - 1) complete();
    else details.addEventListener("toggle", complete, { once: true });
    return details;
  }

  const add = button(
    "Add",
    () => {
      design.set(path, [...list(), {}]);
      draw();
      add.previousSibling.open = true;
      add.previousSibling.querySelector("input, select").focus();
    },
    { "aria-label": `Add to ${titleOf(path).toLowerCase()}` },
  );
  const draw = () => fill(holder, list().map(one), add);
  return draw();
}
