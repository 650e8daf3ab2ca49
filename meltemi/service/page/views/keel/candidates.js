// The kept keels in columns beside her present one.

import { profileChart } from "../../charts/profile.js";
import { button, html } from "../../dom.js";
import { decimalsFor, quantity, table, words } from "../../figures.js";
import { prose } from "../../wording.js";
import { outlines, standing, timeChange } from "./effects.js";

const FIGURES = {
  draft: "Draft",
  ballast: "Ballast",
  displacement: "Displacement",
  wetted_area: "Wetted area",
  gm: "GM",
  righting_moment: "Righting moment",
  worst_vanishing_angle: "Vanishing angle, at worst",
  worst_stix: "STIX, at worst",
  grounding_moment: "Moment on running aground",
  seconds_a_mile: "Seconds a mile",
};

/** A column is {name, load, remove}, with the `variables` of it and her present keel, or else a `problem`. */
export function candidateTable(present, columns) {
  const row = (title, cell) => [
    title,
    cell(present, 0),
    ...columns.map(({ variables }) => (variables ? cell(variables, 1) : "–")),
  ];
  const figure = ([name, title]) => {
    const { values, units } = present[name];
    return row(title, (each, index) => quantity(each[name]?.values[index], units, decimalsFor(values[0], units)));
  };
  const picture = (variables, index) => {
    const both = outlines(variables);
    return profileChart(both[0], both[index], variables.waterline.values[0], { keyed: false });
  };
  const judged = (variables, index) => {
    const { passed, text } = standing(variables, index);
    return html("span", { class: `remark ${passed === null ? "doubt" : passed ? "pass" : "fail"}` }, text);
  };
  const verdicts = row("Verdict", judged);
  columns.forEach(({ problem }, index) => {
    if (problem) verdicts[index + 2] = html("span", { class: "remark fail" }, prose(problem.message));
  });
  const actions = ({ name, load, remove }) => [
    button("Try", load, { "aria-label": `Try ${name}` }),
    button("Remove", remove, { class: "quiet", "aria-label": `Remove ${name}` }),
  ];
  const rows = [
    row("Profile", picture),
    verdicts,
    row("Against her present keel", (each, index) => (index ? timeChange(each) : "")),
    row("Type", (each, index) => words(each.keel_type.values[index] || "–")),
    ...Object.entries(FIGURES)
      .filter(([name]) => present[name]?.values[0] != null)
      .map(figure),
    ["", "", ...columns.map(actions)],
  ];
  return table(["", "Present keel", ...columns.map(({ name }) => String(name ?? ""))], rows, { class: "abreast" });
}
