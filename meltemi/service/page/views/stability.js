// Her stability in her worst condition, her GZ curves, and the criteria.

import { curveChart, heelAxis } from "../charts/curves.js";
import { BLUE, GREY, graded } from "../charts/scales.js";
import { card, fill, html } from "../dom.js";
import { figureList, quantity, sentence, table, tiles, verdict } from "../figures.js";
import { reportButtons } from "../jobs.js";
import { estimateList, finding, warningList } from "../notes.js";

const AMBER = "#b97a00";
const HEADLINES = {
  worst_vanishing_angle: "Vanishing angle",
  worst_flooding_angle: "Flooding angle",
  worst_steady_heel: "Steady heel",
  worst_stix: "STIX",
  worst_orc_index: "ORC index",
  gm: "GM",
};
const AS_DESIGNED = [
  ...["gz_max", "gz_max_heel", "vanishing_angle", "vanishing_angle_keel_to_windward"],
  ...["vanishing_angle_keel_to_leeward", "deck_edge_angle", "dellenbaugh_angle"],
];
const CANTED = { gz_keel_to_windward: "Keel to windward", gz_keel_to_leeward: "Keel to leeward" };
const RULES = {
  uk: ["UK codes for commercial sailing vessels", "These are estimates after the codes, and award no certificate."],
  imo: ["IMO general criteria", "These are for ships, and are no substitute for the rules of her flag or class."],
};

const help = (text) => html("p", { class: "help" }, text);

export function stabilityView(context) {
  const shown = html("div", { class: "stack" });

  async function refresh() {
    const result = await context.design.preview("stability");
    const { variables, worst } = result;
    const names = variables.condition_name.values;
    const known = Object.entries(HEADLINES).filter(([name]) => variables[name]?.values != null);
    const titled = ([name, title]) => [name, name === "gm" && names.length > 1 ? "GM, as designed" : title];
    const arms = curveChart(heelAxis(variables.heel.values), { label: "GZ", unit: "m" }, curves(result), {
      height: 340,
    });
    fill(
      shown,
      finding(result.verdict.passed, result.verdict.text),
      warningList(result.warnings),
      tiles(variables, Object.fromEntries(known.map(titled))),
      result.remarks.map(help),
      card("Righting arm", arms, help("Free to trim, under a flat deck: no deckhouse, cockpit or mast.")),
      variables.opening_name && card("Openings", openings(variables)),
      squalls(variables, worst),
      Object.entries(RULES).map(([rule, [title, caution]]) => card(title, criteria(variables, rule), help(caution))),
      card("As designed", figureList(variables, AS_DESIGNED)),
      variables.stix_fds && card("The factors of STIX", factors(variables)),
      estimateList(result.estimates),
    );
    return result;
  }

  const content = [shown, card("Report", reportButtons(context, "stability"))];
  return { tables: ["mass", "opening", "stability", "keel", "weights", "weight"], content, refresh };
}

function curves({ variables, heeling_arms: heeling }) {
  const names = variables.condition_name.values;
  const conditions = variables.condition_gz.values.map((values, index) => ({
    values,
    label: names[index],
    colour: index ? graded(index - 1, names.length) : BLUE,
  }));
  const canted = Object.entries(CANTED)
    .filter(([name]) => variables[name])
    .map(([name, label], index) => ({
      values: variables[name].values,
      label,
      colour: [BLUE, GREY][index],
      dashed: true,
    }));
  const sails = heeling.map(({ wind, arms }) => ({
    values: arms,
    label: `Full sail in ${wind} kn`,
    colour: AMBER,
    dashed: true,
  }));
  return [...conditions, ...canted, ...sails];
}

function criteria(variables, rule) {
  const row = ([, { long_name, required_minimum: least, values, units }]) => [
    sentence(long_name),
    quantity(least, units),
    ...values.map((value) => [quantity(value, units), " ", verdict(value != null && value >= least)]),
  ];
  const rows = Object.entries(variables).filter(([name, each]) => name.startsWith(rule) && "required_minimum" in each);
  return table(["Criterion", "At least", ...variables.condition_name.values], rows.map(row));
}

function openings({ opening_name: names, opening_angle: angles, condition_name: conditions }) {
  const at = (angle) => (angle >= 180 ? "never" : quantity(angle, "degree"));
  const rows = names.values.map((name, index) => [name, ...angles.values.map((each) => at(each[index]))]);
  return table(["Goes under at", ...conditions.values], rows);
}

function squalls({ squall, squall_heel: heels, mean_wind: wind, condition_name: names }, worst) {
  if (!heels?.values[worst].flat().some((heel) => heel != null)) return null;
  const series = squall.values.map((speed, index) => ({
    values: heels.values[worst][index],
    label: `Squall of ${speed} kn`,
    colour: graded(index, squall.values.length),
  }));
  const x = { values: wind.values, label: "Mean apparent wind", unit: "knot" };
  return card(
    "Squall curves",
    curveChart(x, { label: "Mean heel", unit: "degree" }, series, { height: 240 }),
    help(
      `Sailing below a curve, she is not flooded by that squall. They are for the condition “${names.values[worst]}”.`,
    ),
  );
}

function factors(variables) {
  const rows = Object.entries(variables)
    .filter(([name]) => /^stix_f\w\w$/.test(name))
    .map(([, { long_name, values, units }]) => [
      sentence(long_name),
      ...values.map((each) => quantity(each, units, 2)),
    ]);
  return table(["Factor", ...variables.condition_name.values], rows);
}
