// What a new keel does, against her present one.

import { curveChart, heelAxis } from "../../charts/curves.js";
import { indexNear, polarChart } from "../../charts/polar.js";
import { endViewChart, profileChart } from "../../charts/profile.js";
import { BLUE, GREY, legend, nearest } from "../../charts/scales.js";
import { card, html, select } from "../../dom.js";
import { decimalsFor, difference, number, quantity, sentence, table, tile, verdict } from "../../figures.js";
import { finding, warningList } from "../../notes.js";
import { prose } from "../../wording.js";

const KEELS = [
  { label: "Present keel", colour: GREY, dashed: true },
  { label: "New keel", colour: BLUE },
];
const HEADLINES = {
  seconds_a_mile: "Seconds a mile",
  draft: "Draft",
  displacement: "Displacement",
  ballast: "Ballast",
  gm: "GM",
  worst_vanishing_angle: "Vanishing angle",
};
const SEEN_FROM_ASTERN = ["twin", "wing", "canting"];

export const outlines = (variables, [x, z] = ["profile_x", "profile_z"]) =>
  KEELS.map((each, index) => ({ ...each, x: variables[x].values[index], z: variables[z].values[index] }));

/** Say whether a keel passes: `passed` is null if it does so only on terms. */
export function standing(variables, index) {
  const of = (name) => variables[name].values[index];
  if (of("accepted") && of("caveat")) return { passed: null, text: prose(`Passes, but ${of("caveat")}.`) };
  if (of("accepted")) return { passed: true, text: "Passes every check." };
  const failures = variables.check_label.values.flatMap((title, check) => {
    const value = quantity(of("check_value")[check], variables.check_unit.values[check]);
    return of("check_passed")[check] === 0 ? `${title}: ${value}, needs ${limit(variables, check, index)}.` : [];
  });
  return { passed: false, text: prose(of("reason")) || `Fails. ${failures.join(" ")}` };
}

/** Return the new keel's gain or loss, with its doubt. */
export function timeChange({ seconds_a_mile: time, time_change_low: low, time_change_high: high }) {
  const change = difference(time.values[1], time.values[0]);
  if (change == null) return "–";
  if (Math.abs(change) < 0.05) return "no change";
  const doubt =
    low.values[1] == null ? "" : ` ± ${number(Math.max(high.values[1] - change, change - low.values[1]), 1)}`;
  return `${number(Math.abs(change), 1)}${doubt} s ${change > 0 ? "slower" : "faster"}`;
}

/** `kept` is the place for the other candidates. */
export function effects({ variables, warnings }, cursor, redraw, kept) {
  const pair = (name) => variables[name].values;
  const headline = ([name, title]) => {
    const [[before, after], { units }] = [pair(name), variables[name]];
    const decimals = decimalsFor(before, units);
    const change = quantity(difference(after, before), units, decimals, true);
    return tile(title, quantity(after, units, decimals), name === "seconds_a_mile" ? timeChange(variables) : change);
  };
  const arms = KEELS.map((each, index) => ({ ...each, values: pair("gz")[index] }));
  const { passed, text } = standing(variables, 1);
  const endView =
    pair("keel_type").some((type) => SEEN_FROM_ASTERN.includes(type)) &&
    endViewChart(...outlines(variables, ["end_view_y", "end_view_z"]));
  return [
    finding(passed, text),
    warningList(warnings.map((each) => each.replace(/^Changed: /, "New keel: "))),
    html(
      "dl",
      { class: "tiles" },
      Object.entries(HEADLINES)
        .filter(([name]) => variables[name])
        .map(headline),
    ),
    html(
      "div",
      { class: "keel-charts" },
      card("Profile", profileChart(...outlines(variables), pair("waterline")[0]), endView),
      card(
        "Righting arm",
        curveChart(heelAxis(pair("heel")), { label: "GZ", unit: "m" }, arms, { width: 560, height: 230 }),
      ),
      card("Polar", polars(variables, cursor, redraw)),
    ),
    kept,
    card("What the new keel gains", gains(variables), causes(variables)),
    card("Checks", checks(variables)),
  ];
}

function polars({ tws, twa, boat_speed, sailing_heel }, cursor, redraw) {
  const row = nearest([...tws.values.keys()], (index) => Math.abs(tws.values[index] - cursor.wind));
  const curves = KEELS.map((each, index) => ({
    ...each,
    points: twa.values.map((angle, column) => ({ angle, speed: boat_speed.values[index][row][column] })),
  }));
  const readout = html("p", { class: "readout-line", "aria-live": "polite" });
  const onPoint = (_, column) => {
    cursor.angle = twa.values[column];
    const change = ({ values, units }) => values.map((each) => quantity(each[row][column], units)).join(" → ");
    readout.textContent = `At ${cursor.angle}°: ${change(boat_speed)}, heel ${change(sailing_heel)}`;
  };
  const onchange = ({ target }) => {
    cursor.wind = Number(target.value);
    redraw();
    document.getElementById("keel-wind").focus();
  };
  const options = tws.values.map((wind) => [wind, `${wind} kn of wind`]);
  return [
    html(
      "div",
      { class: "corner" },
      select(options, tws.values[row], { id: "keel-wind", "aria-label": "Wind speed", onchange }),
    ),
    polarChart(curves, onPoint, [1, indexNear(curves[1], cursor.angle)]),
    legend(KEELS),
    readout,
  ];
}

const limit = ({ check_is_minimum, check_limit, check_unit }, check, index = 1) =>
  `${check_is_minimum.values[check] ? "≥" : "≤"} ${quantity(check_limit.values[index][check] ?? check_limit.values[0][check], check_unit.values[check])}`;

function checks(variables) {
  const rows = variables.check_label.values.flatMap((title, check) => {
    const of = (name) => variables[`check_${name}`].values.map((candidate) => candidate[check]);
    const [passed, unit] = [of("passed"), variables.check_unit.values[check]];
    if (passed.every((each) => each < 0)) return [];
    const judged = (index) => [
      quantity(of("value")[index], unit),
      " ",
      passed[index] >= 0 && verdict(passed[index] > 0),
    ];
    return [[sentence(title), limit(variables, check), judged(0), judged(1), quantity(of("margin")[1], "%", 0, true)]];
  });
  return table(["Check", "Limit", "Present keel", "New keel", "Margin"], rows);
}

function causes({ cause_name: names, time_change: changes }) {
  const saved = changes.values[1].map((change) => number(change == null ? null : -change, 1, true));
  return table(["By cause", ...names.values.map(sentence)], [["Seconds a mile saved", ...saved]]);
}

function gains(variables) {
  const row = (title, name, decimals, sign = 1) => {
    const [before, after] = variables[name].values;
    const gain = (value, index) => (sign > 0 ? difference(value, before[index]) : difference(before[index], value));
    return [title, ...after.map((value, index) => number(gain(value, index), decimals, true))];
  };
  const rows = [
    row("Beat VMG (kn)", "beat_vmg", 2),
    row("Run VMG (kn)", "run_vmg", 2),
    row("Seconds a mile saved", "course_time", 1, -1),
  ];
  return table(["True wind (kn)", ...variables.tws.values.map(String)], rows);
}
