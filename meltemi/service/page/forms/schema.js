// Reading the case's JSON Schema, and which of its keys to show first.

import { fixed } from "../api.js";
import { words } from "../figures.js";

// The figures of a rating certificate, and of a builder's sheet.
const HULL = ["beam", "draft", "displacement"];
export const RATED = [
  "loa",
  "sailing_length",
  ...HULL,
  "crew",
  "wetted_area",
  "main",
  "jib",
  "spinnaker",
  "asymmetric",
];
export const SHEET = ["loa", "lwl", ...HULL, "ballast", "I", "J", "P", "E", "sail_area", "spinnaker"];
// A table that is not listed shows its first few keys. Keys that are given or required are always shown.
const FIRST_KEYS = {
  mass: ["displacement", "vcg", "lcg"],
  keel: ["type", "draft", "span", "root_chord", "tip_chord", "ballast"],
  rudder: ["count", "span"],
  rig: [
    "type",
    "main_luff",
    "main_foot",
    "main_area",
    "foretriangle_height",
    "foretriangle_base",
    "jib_perpendicular",
    "jib_area",
    "spinnaker_area",
    "asymmetric_area",
  ],
  sailing: ["style", "heel_limit"],
  sailed: ["files", "exclude", "vane_height"],
  water: ["density", "depth"],
  sea: ["name", "hs", "tp", "file", "latitude", "longitude", "time"],
  seastate: ["speeds", "tws", "criteria", "scatter", "anchor"],
  "seastate.scatter": ["file", "latitude", "longitude", "months"],
  "redesign.candidate": ["name", "type", "draft", "ballast"],
  study: ["analyses", "vary", "sample", "rebalance"],
  waves: ["froude", "headings"],
};
const USUAL_COUNT = 4;
const CAPITALS = /\b(loa|lwl|bwl|lcb|lcf|lcg|vcg|tws|stix|orc|gm|imo|msi|cp|cwp|hs|tp|tz)\b/gi;
const TITLES = {
  sea: "Seas",
  seastate: "Courses and limits",
  point: "Places aboard",
  weight: "Weight items",
  weights: "Weights file",
  redesign: "Keel redesign",
  waves: "Regular waves",
  opening: "Openings",
  sailed: "Logs",
  "seastate.scatter": "Climate",
  "seastate.anchor": "At anchor",
  report: "Title block",
  "redesign.candidate": "Candidates",
  "stability.condition": "Loading conditions",
};

/** Return the title of the table or key at a path. */
export function titleOf(path) {
  const name = path.join(".");
  return Object.hasOwn(TITLES, name) ? TITLES[name] : label(path.at(-1));
}

export function label(name) {
  const spell = (word) => (/^(cp|cwp|hs|tp|tz)$/i.test(word) ? words(word) : word.toUpperCase());
  if (/^[a-z]$/.test(name)) return name;
  return words(name).replace(CAPITALS, spell);
}

/** Follow references, and drop the null that only says that a key may be left out. */
export function resolve(node = {}) {
  const { $ref, anyOf, ...own } = node;
  if ($ref) return { ...fixed.schema.$defs[$ref.split("/").pop()], ...own };
  const forms = anyOf?.filter((each) => each.type !== "null");
  if (forms?.length === 1) return { ...resolve(forms[0]), ...own };
  return forms ? { ...own, forms: forms.map(resolve) } : own;
}

export const itemOf = (list) => resolve(list.items ?? list.prefixItems?.[0]);

/** Return the kind of control that a key needs. */
export function kindOf(node) {
  if (node.properties) return "table";
  if (node.enum || node.type === "boolean") return "choice";
  if (node.format === "file") return "file";
  if (node.type === "number" || node.type === "integer") return "number";
  if (node.type === "string") return "text";
  if (node.type === "object") return "mapping";
  if (node.type !== "array") return "any";
  return (
    { table: "tables", number: "numbers", file: "files", choice: "choices", text: "words" }[kindOf(itemOf(node))] ??
    "any"
  );
}

/** Return the keys that her hull's series takes. A certificate is completed as a fin-keel hull. */
export function seriesKeys({ case: { hull, certificate } }) {
  return fixed.hullKeys.series[hull?.series ?? (certificate && !hull?.file && "fin-keel")] ?? [];
}

const readsFile = ({ case: { hull } }) => !hull?.series || hull.series === "regression";

/** Return the keys of the hull's table that belong to another series than hers, or to a file when she has a series. */
export function idleKeys(design) {
  const { series, file } = fixed.hullKeys;
  const taken = [...seriesKeys(design), ...(readsFile(design) ? file : [])];
  return [...new Set([...Object.values(series).flat(), ...file])].filter((name) => !taken.includes(name));
}

/** Say whether a dotted name is a key or table of the case. Numbers count the entries of a list. */
export function isKey(dotted) {
  const step = (node, part) => {
    const table = node?.type === "array" ? itemOf(node) : node;
    if (/^\d+$/.test(part)) return table;
    return Object.hasOwn(table?.properties ?? {}, part) ? resolve(table.properties[part]) : undefined;
  };
  return Boolean(dotted?.split(".").reduce(step, fixed.schema));
}

/** `own` gives some tables other keys than usual. */
export function firstKeys(design, path, node, own = {}) {
  const name = path.filter((part) => typeof part === "string").join(".");
  if (name === "hull") {
    const particulars = seriesKeys(design).filter((key) => !key.endsWith("_percent"));
    const ofFile = ["file", "units", "waterline", "forward", "up", "parts"];
    if (!particulars.length) return ofFile;
    return ["series", ...(design.case.hull?.series === "regression" ? ofFile : []), ...particulars];
  }
  if (name === "certificate" && !own[name]) {
    const { file, ...given } = design.case.certificate ?? {};
    if (file) return ["file", "boat"];
    return SHEET.some((key) => key in given && !RATED.includes(key)) ? SHEET : RATED;
  }
  return own[name] ?? FIRST_KEYS[name] ?? Object.keys(node.properties).slice(0, USUAL_COUNT);
}

/** Return the dotted name of every number in the case's tables, with its schema. */
export function numericKeys(node = fixed.schema, prefix = "") {
  return Object.entries(node.properties).flatMap(([name, raw]) => {
    const child = resolve(raw);
    if (kindOf(child) === "table") return numericKeys(child, `${prefix}${name}.`);
    return kindOf(child) === "number" && name !== "format" ? [[prefix + name, child]] : [];
  });
}
