// Numbers and tables from a result's variables.

import { html } from "./dom.js";

const PRINTED = {
  1: "",
  m2: "m²",
  m3: "m³",
  m4: "m⁴",
  degree: "°",
  deg: "°",
  knot: "kn",
  percent: "%",
  "kg cm-1": "kg/cm",
  "kg/m3": "kg/m³",
  "m2/s": "m²/s",
  "kN m": "kN·m",
  "m rad": "m·rad",
};
const MOST_DECIMALS = { m: 3, degree: 1, deg: 2, knot: 2, "%": 1, MPa: 1, 1: 3 };

export const ANALYSES = {
  hull: "Hull",
  stability: "Stability",
  resistance: "Resistance",
  polar: "Polar",
  rao: "Regular waves",
  seastate: "Sea state",
  sailed: "As sailed",
  keel: "Keel redesign",
  study: "Study",
  compare: "Comparison",
};

export const when = (datetime) =>
  html("time", { datetime }, new Date(datetime).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }));

export const unitText = (unit = "") => (Object.hasOwn(PRINTED, unit) ? PRINTED[unit] : unit);
export const sentence = (text) => (/^[xyz]\b/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1));
export const words = (name) => sentence(name.replaceAll("_", " "));

/** What was not computed is a dash, never a zero. */
export function number(value, decimals = 2, signed = false) {
  if (value == null) return "–";
  const text = Math.abs(value).toFixed(decimals);
  return (Number(text) === 0 ? "" : value < 0 ? "−" : signed ? "+" : "") + text;
}

/** Four significant figures, or what the unit deserves. */
export function decimalsFor(value, unit) {
  const magnitude = value ? Math.floor(Math.log10(Math.abs(value))) : 0;
  return Math.min(Math.max(3 - magnitude, 0), MOST_DECIMALS[unit] ?? 3);
}

export function quantity(value, unit, decimals = decimalsFor(value, unit), signed = false) {
  const printed = value == null ? "" : unitText(unit);
  return number(value, decimals, signed) + (printed && printed !== "°" ? " " : "") + printed;
}

/** Return what a sea's keys say of its size or its source. */
export function seaSize({ hs, tp, fetch, file, time }) {
  const sized = (name, value, unit) => value != null && `${name}\u00a0${value}${isNaN(value) ? "" : `\u00a0${unit}`}`;
  const parts = [sized("Hs", hs, "m"), sized("Tp", tp, "s"), sized("fetch", fetch, "km"), file, time];
  return parts.filter(Boolean).join(", ");
}

export const difference = (after, before) => (after == null || before == null ? null : after - before);

/** The meaning of a status flag, in words. */
export function flag(variable, value) {
  return words(variable.flag_meanings.split(" ")[variable.flag_values.indexOf(value)] ?? "not solved");
}

export const tile = (label, value, remark) =>
  html("div", { class: "tile" }, html("dt", {}, label), html("dd", {}, value, remark && html("small", {}, remark)));

/** Large figures, given as {variable: label}. */
export function tiles(variables, labels) {
  const shown = Object.entries(labels).filter(([name]) => variables[name]);
  const each = ([name, label]) => tile(label, quantity(variables[name].values, variables[name].units));
  return html("dl", { class: "tiles" }, shown.map(each));
}

export function table(header, rows, attributes = {}) {
  const head = html(
    "tr",
    {},
    header.map((title) => html("th", { scope: "col" }, title)),
  );
  const line = ([first, ...rest]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, first),
      rest.map((cell) => html("td", {}, cell)),
    );
  const body = html("table", attributes, html("thead", {}, head), html("tbody", {}, rows.map(line)));
  return html("div", { class: "scrolls", tabindex: 0 }, body);
}

export function figureList(variables, names) {
  const row = ({ long_name, values, units }) =>
    html("div", {}, html("dt", {}, sentence(long_name)), html("dd", {}, quantity(values, units)));
  return html(
    "dl",
    { class: "figures" },
    names.filter((name) => variables[name]).map((name) => row(variables[name])),
  );
}

export const verdict = (passed) =>
  html("span", { class: `badge ${passed ? "pass" : "fail"}` }, passed ? "Pass" : "Fail");
