// Between what is typed and a key's value. Text that is not plainly a number is passed on as text, so that the
// server reads its unit or its decimal comma, or says why it cannot.

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const GROUPED = /^[1-9]\d{0,2}\.\d{3}$/; // "6.900" kg may be 6900

function parseNumber(text, unit) {
  if (unit === "kg" && GROUPED.test(text)) return text;
  const plain = text.replace("−", "-");
  return NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : text;
}

/** "6, 8, 10", "6 8 10" and "6,8,10" are lists; in "6,5 8" the comma may be a decimal one. */
function parseNumbers(text) {
  const hasUnits = /[a-df-z'"°]/i.test(text); // then a space belongs to a number
  const spaced = hasUnits ? /,\s+|\s*;\s*|,$/ : /[,;]?\s+|;|,$/;
  const separator = /^[^\s;]*,[^\s;]*,[^\s;]*$/.test(text) ? "," : spaced;
  return text
    .replace(/^\[\s*|\s*\]$/g, "")
    .split(separator)
    .filter(Boolean)
    .map((each) => parseNumber(each));
}

/** Besides JSON and lists of numbers, "min 1.6, max 2.2, count 5" is a small table. */
function parseAny(text) {
  const pairs = text
    .replace(/^\{\s*|\s*\}$/g, "")
    .split(/[,;]\s+/)
    .map((part) => part.match(/^([a-z_]+)[\s=:]+(\S+)$/));
  if (pairs.every(Boolean)) return Object.fromEntries(pairs.map(([, name, value]) => [name, parseNumber(value)]));
  try {
    return JSON.parse(text);
  } catch {
    const numbers = parseNumbers(text);
    return numbers.every((each) => typeof each === "number") ? numbers : text;
  }
}

const PARSERS = {
  number: parseNumber,
  numbers: parseNumbers,
  words: (text) => text.split(/[\s,;]+/).filter(Boolean),
  text: (text) => text,
  any: parseAny,
};

export const parse = (kind, text, unit) => (text.trim() ? PARSERS[kind](text.trim(), unit) : undefined);

const DIGITS = 6; // shown of a computed value, which keeps all of its own until it is edited

export function print(value) {
  if (value == null) return "";
  if (typeof value === "number" && !Number.isInteger(value)) {
    const shown = Number(value.toPrecision(DIGITS));
    return Math.abs(shown) < 1e-4 ? shown.toExponential() : String(shown);
  }
  const isPlain = (each) => typeof each !== "object";
  if (Array.isArray(value) && value.every(isPlain)) return value.map(print).join(", ");
  const isSmallTable =
    !isPlain(value) &&
    Object.entries(value).every(([name, each]) => /^[a-z_]+$/.test(name) && typeof each === "number");
  if (isSmallTable)
    return Object.entries(value)
      .map((pair) => pair.join(" "))
      .join(", ");
  return isPlain(value) ? String(value) : JSON.stringify(value);
}
