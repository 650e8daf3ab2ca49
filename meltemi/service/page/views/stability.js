// Her GZ curve and the criteria.

import { curveChart, heelAxis } from "../charts/curves.js";
import { BLUE, graded } from "../charts/scales.js";
import { card, fill, html } from "../dom.js";
import { quantity, sentence, table, tiles, verdict } from "../figures.js";
import { reportButtons } from "../jobs.js";
import { estimateList, warningList } from "../notes.js";

const HEADLINES = {
  gm: "GM",
  gz_max: "Greatest GZ",
  gz_max_heel: "At heel",
  vanishing_angle: "Vanishing angle",
  deck_edge_angle: "Deck edge under",
  dellenbaugh_angle: "Dellenbaugh angle",
};

export function stabilityView(context) {
  const shown = html("div", { class: "stack" });

  async function refresh() {
    const result = await context.design.preview("stability");
    const { variables } = result;
    const names = variables.condition_name.values;
    const series = variables.condition_gz.values.map((values, index) => ({
      values,
      label: names[index],
      colour: index ? graded(index - 1, names.length) : BLUE,
    }));
    const criterion = ({ long_name, required_minimum: least, values, units }) => [
      sentence(long_name),
      quantity(least, units),
      ...values.map((value) => [quantity(value, units), " ", verdict(value != null && value >= least)]),
    ];
    const criteria = Object.values(variables)
      .filter((each) => each.required_minimum)
      .map(criterion);
    fill(
      shown,
      warningList(result.warnings),
      tiles(variables, HEADLINES),
      card(
        "Righting arm",
        curveChart(heelAxis(variables.heel.values), { label: "GZ", unit: "m" }, series, { height: 340 }),
        html("p", { class: "help" }, "Free to trim, under a flat, watertight deck: no deckhouse, cockpit or mast."),
      ),
      card(
        "IMO general criteria",
        table(["Criterion", "At least", ...names], criteria),
        html("p", { class: "help" }, "These are for ships, and are no substitute for the rules of her flag or class."),
      ),
      estimateList(result.estimates),
    );
    return result;
  }

  const content = [shown, card("Report", reportButtons(context, "stability"))];
  return { tables: ["mass", "opening", "stability", "keel", "weights", "weight"], content, refresh };
}
