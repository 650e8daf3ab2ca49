// One key of the case: its label, control, unit, description and the place for its error.

import { upload } from "../api.js";
import { button, fileButton, fill, html, newId, select } from "../dom.js";
import { ANALYSES, sentence, unitText, words } from "../figures.js";
import { prose } from "../wording.js";
import { idleKeys, itemOf, kindOf, label, numericKeys, resolve, seriesKeys } from "./schema.js";
import { parse, print } from "./typed.js";

const LONG_TEXT = 1000; // characters allowed, from which a key gets a box of several lines
const VARIED_KEYS = { "study.vary": "", "redesign.search.vary": "redesign.search.fixed." }; // where to find suggestions
// Where the case's own description is of how a file is written.
const OWN_HELP = {
  "study.vary": "Give a key such as keel.span its values as “1.6, 1.9, 2.2”, or as “min 1.6, max 2.2, count 7”.",
  "redesign.search.vary": "Give a key such as span its least and greatest value, as “1.2, 2.4”.",
  "sailed.files": "The logs: plain, gzipped or zipped.",
};

/** Return a key's description. That of a hull's particular opens with the series that take it, which may be known. */
function describe(design, path, node) {
  const text = OWN_HELP[path.join(".")] ?? prose(node.description).replace(/^([A-Z])\.$/, "$1 in the rating rules.");
  const isTaken = path[0] === "hull" && path.length === 2 && seriesKeys(design).includes(path[1]);
  return isTaken ? sentence(text.replace(/^[\w ,-]+: /, "")) : text;
}

/** Have a phone bring up its number pad, with a switch to the letters and signs that the pad lacks. */
export function numberPad(input) {
  input.inputMode = "decimal";
  const change = (event) => {
    event.preventDefault(); // the field keeps the focus
    const toLetters = input.inputMode === "decimal";
    input.inputMode = toLetters ? "text" : "decimal";
    key.textContent = toLetters ? "123" : "abc";
    input.blur(); // a keyboard changes only as it comes up
    input.focus();
  };
  const key = html("span", { class: "letters", "aria-hidden": "true", onmousedown: change }, "abc");
  return html("span", { class: "pad" }, key, input);
}

export const problemPlace = (id) => html("p", { class: "problem", id });

/** `redraw` is called when the key decides which others are worth showing. */
export function field(design, path, node, redraw) {
  const [id, kind] = [newId(), kindOf(node)];
  const attributes = { id, "aria-describedby": `${id}-help ${id}-problem` };
  const control = (CONTROLS[kind] ?? typed)({ design, path, node, kind, attributes, redraw });
  const isWide = kind !== "number" && kind !== "choice";
  const isGroup = kind === "choices" || kind === "mapping";
  const unit = node.unit && html("span", { class: "unit" }, unitText(node.unit));
  return html(
    "div",
    { class: `field${isWide ? " wide" : ""}`, "data-key": path.join(".") },
    html(
      isGroup ? "span" : "label",
      { class: "label", id: `${id}-label`, for: !isGroup && id },
      label(path.at(-1)),
      " ",
      unit,
    ),
    isGroup ? html("div", { role: "group", class: kind, "aria-labelledby": `${id}-label` }, control) : control,
    html("p", { class: "help", id: `${id}-help` }, describe(design, path, node)),
    problemPlace(`${id}-problem`),
  );
}

function typed({ design, path, node, kind, attributes }) {
  const usual = print(node.default);
  const input = html(node.maxLength > LONG_TEXT ? "textarea" : "input", {
    ...attributes,
    placeholder: usual,
    "data-usual": usual,
    autocomplete: "off",
    spellcheck: "false",
    autocapitalize: kind === "text" ? null : "off",
    oninput: () => design.set(path, parse(kind, input.value, node.unit)),
  });
  input.value = print(design.value(path));
  return kind === "number" ? [numberPad(input), html("small", { class: "reading" })] : input;
}

function choice({ design, path, node, attributes, redraw }) {
  const spell = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value).replaceAll("_", " "));
  const options = (node.enum ?? [true, false]).map((value) => [JSON.stringify(value), spell(value)]);
  const unset = node.default == null ? "–" : `(${spell(node.default)})`;
  const onchange = ({ target }) => {
    design.set(path, target.value ? JSON.parse(target.value) : undefined);
    if (path.join(".") !== "hull.series") return;
    suitSeries(design);
    redraw();
  };
  const chosen = JSON.stringify(design.value(path));
  return select([["", unset], ...options], chosen, { ...attributes, "data-usual": unset, onchange });
}

const setAside = new WeakMap(); // for each design, the hull's keys that her present series does not take

/** Take out the keys that a newly chosen series would refuse, and put back those that it takes. */
function suitSeries(design) {
  const [idle, known] = [idleKeys(design), { ...setAside.get(design), ...design.case.hull }];
  const aside = Object.entries(known).filter(([name]) => idle.includes(name));
  const kept = Object.entries(known).filter(([name]) => !idle.includes(name));
  setAside.set(design, Object.fromEntries(aside));
  design.set(["hull"], kept.length ? Object.fromEntries(kept) : undefined);
}

function choices({ design, path, node }) {
  const all = itemOf(node).enum;
  const chosen = design.value(path) ?? node.default ?? [];
  const onchange = () =>
    design.set(
      path,
      all.filter((_, index) => boxes[index].checked),
    );
  const boxes = all.map((value) => html("input", { type: "checkbox", checked: chosen.includes(value), onchange }));
  return boxes.map((box, index) => html("label", {}, box, ANALYSES[all[index]] ?? words(all[index])));
}

function file({ design, path, attributes }) {
  const name = html("span", { class: "file-name" });
  const remove = button("Remove", () => change(undefined), { class: "quiet" });
  const show = () => {
    name.textContent = design.value(path) ?? "No file";
    remove.hidden = design.value(path) === undefined;
  };
  const change = (value) => {
    design.set(path, value);
    show();
  };
  const take = async ([chosen]) => {
    design.files[chosen.name] = (await upload(chosen)).id;
    change(chosen.name);
  };
  show();
  return html("div", { class: "file" }, fileButton("Choose a file…", take, attributes), name, remove);
}

function files({ design, path, attributes }) {
  const list = html("div");
  const names = () => design.value(path) ?? [];
  const change = (value) => {
    design.set(path, value.length ? value : undefined);
    show();
  };
  const row = (name) => {
    const drop = () => change(names().filter((each) => each !== name));
    const remove = button("Remove", drop, { class: "quiet", "aria-label": `Remove ${name}` });
    return html("div", { class: "file" }, html("span", { class: "file-name" }, name), remove);
  };
  const show = () => fill(list, names().map(row));
  const take = async (chosen) => {
    for (const each of chosen) {
      design.files[each.name] = (await upload(each)).id;
      change([...new Set([...names(), each.name])]);
    }
  };
  return [html("div", { class: "file" }, fileButton("Add files…", take, { ...attributes, multiple: true })), show()];
}

/** Keys of the user's own choosing with their values, such as what a study varies. */
function mapping({ design, path, node }) {
  const valueKind = kindOf(resolve(node.additionalProperties));
  const kind = valueKind === "number" || valueKind === "numbers" ? valueKind : "any";
  const [listId, rows] = [newId(), html("div", { class: "rows" })];
  const prefix = VARIED_KEYS[path.join(".")];
  const offered = numericKeys()
    .filter(([name]) => prefix !== undefined && name.startsWith(prefix) && !name.startsWith("study."))
    .map(([name, { description }]) => [name.slice(prefix.length), description]);
  const valueOf = (text) => {
    const value = parse(kind, text) ?? [];
    return kind === "any" && typeof value === "number" && prefix !== undefined ? [value] : value;
  };
  const collect = () => {
    const given = [...rows.children].flatMap(({ children: [key, values] }) => {
      const [name, value] = [key.value.trim(), valueOf(values.value)];
      // The server's advice here is on how a file is written.
      const isUnread = name && prefix !== undefined && (typeof value === "string" || value.length === 0);
      values.setCustomValidity(isUnread ? "Type numbers with decimal points, as “1.6, 1.9, 2.2”." : "");
      return name ? [[name, value]] : [];
    });
    design.set(path, given.length ? Object.fromEntries(given) : undefined);
  };
  const addRow = (name = "", value = null) => {
    const key = html("input", { "aria-label": "Key", placeholder: "Key", list: listId, value: name, oninput: collect });
    const values = html("input", {
      "aria-label": "Values",
      placeholder: "Values",
      value: print(value),
      oninput: collect,
    });
    const drop = () => {
      row.remove();
      collect();
      add.focus();
    };
    const row = html(
      "div",
      { class: "row" },
      key,
      values,
      button("×", drop, { class: "quiet", "aria-label": "Remove" }),
    );
    rows.append(row);
    return key;
  };
  const add = button("Add a key", () => addRow().focus());
  const given = Object.entries(design.value(path) ?? {});
  for (const entry of given.length ? given : [[]]) addRow(...entry);
  const suggestions = offered.map(([value, description]) => html("option", { value }, prose(description)));
  return [rows, add, fill(html("datalist", { id: listId }), suggestions)];
}

const CONTROLS = { choice, choices, file, files, mapping };
