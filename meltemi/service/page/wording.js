// The server writes for a case file. This puts its messages and descriptions into the words of the forms.

import { ANALYSES } from "./figures.js";
import { isKey, titleOf } from "./forms/schema.js";

const MENTION = /(\[\[?[a-z0-9_.]+\]\]?|\b[a-z]+(?:\.\w+)+)/; // [keel], [[rig.sail]] or mass.vcg
const REWRITES = [
  [/^Choices for [`“]meltemi \w+[`”]\. ?/, ""],
  [/[`“]meltemi (\w+)[`”]/g, (whole, name) => (ANALYSES[name] ? `“${ANALYSES[name]}”` : whole)],
  [/is not valid TOML/g, "cannot be read as a case"],
  [/\bTOML (file|text)/g, "case file"],
  [/, (written \[like, this\]|headed like \[)[^.]*/g, ""],
  [/, such as \{[^}]*\}/g, ""],
  [/with --(wind-unit|speed-unit|tack)\b[^.]*/g, "under “Reading those files”"],
  [/\b([Ss]et|[Uu]se|[Gg]ive) ([a-z_.]+) = /g, (_, verb, key) => `${verb[0] < "a" ? "Set" : "set"} ${key} to `],
  [/ = (true|false)\b/g, (_, truth) => ` set to “${truth === "true" ? "yes" : "no"}”`],
  [/ = "([^"]*)"/g, " “$1”"],
  [/`([^`]*)`/g, "“$1”"],
];

/** Return a dotted key as the forms label it: "Mass › VCG". */
export const keyLabel = (key) =>
  key
    .split(".")
    .map((part, index, path) => (/^\d+$/.test(part) ? `no. ${Number(part) + 1}` : titleOf(path.slice(0, index + 1))))
    .join(" › ");

/** Return a text in pieces, with whatever `shown` makes of each key that it names. */
export function reworded(text = "", shown = (key) => `“${keyLabel(key)}”`) {
  const plain = REWRITES.reduce((so, rule) => so.replace(...rule), text.replace(/\s+/g, " "));
  const bare = plain.replace(/“([a-z]+(?:\.\w+)+)”/g, (whole, key) => (isKey(key) ? key : whole));
  return bare.split(MENTION).map((part, index) => {
    const key = part.replace(/[[\]]/g, "");
    return index % 2 && isKey(key) ? shown(key) : part;
  });
}

export const prose = (text) => reworded(text).join("");
