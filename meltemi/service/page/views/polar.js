// Her polar and targets, and files for routing software.

import { indexNear, polarChart } from "../charts/polar.js";
import { graded, legend, nearest } from "../charts/scales.js";
import { card, fill, html } from "../dom.js";
import { exporter } from "../exporter.js";
import { flag, number, quantity, sentence, table, tile } from "../figures.js";
import { reportButtons } from "../jobs.js";
import { estimateList, warningList } from "../notes.js";

const LEGS = ["beat", "run"];

export function polarView(context) {
  const { design, memory } = context;
  const shown = html("div", { class: "stack" });
  const exporting = exporter(context, "polar");
  const place = (memory.cursor ??= { wind: 12, angle: 90 });

  async function refresh() {
    const result = await design.preview("polar");
    const { variables } = result;
    exporting.offer(variables);
    const winds = variables.tws.values;
    const curves = winds.map((wind, row) => ({
      label: `${wind} kn`,
      colour: graded(row, winds.length),
      points: pointsOf(variables, row),
      band: bandOf(variables, row),
    }));
    const readout = html("div", { class: "readout", "aria-live": "polite" });
    const onPoint = (row, index) => {
      const point = curves[row].points[index];
      Object.assign(place, { wind: winds[row], angle: point.angle });
      fill(readout, describe(variables, winds[row], point));
    };
    const row = nearest([...winds.keys()], (index) => Math.abs(winds[index] - place.wind));
    const chart = polarChart(curves, onPoint, [row, indexNear(curves[row], place.angle)]);
    const hint = html(
      "p",
      { class: "help" },
      "Point at the diagram, or use the arrow keys on it. Dots mark her best beat and run, and the shade is the likely band.",
    );
    const [sure, basis] = result.sureness;
    const isJudged = variables.likely_low?.basis === "judgement";
    const sureness = html(
      "details",
      { class: `finding ${isJudged ? "doubt" : ""}`, "data-fold": "sureness" },
      html("summary", {}, sure),
      html("p", {}, basis),
    );
    const side = html("div", { class: "stack" }, exporting.node, readout, legend(curves), hint);
    fill(
      shown,
      warningList(result.warnings),
      sure && sureness,
      card(`Polar ${result.water}`, html("div", { class: "beside" }, chart, side)),
      card("Targets", targets(variables)),
      card(
        null,
        html(
          "details",
          { "data-fold": "speeds" },
          html("summary", {}, "Boat speed at every angle (kn)"),
          speeds(variables),
        ),
      ),
      estimateList(result.estimates),
    );
    return result;
  }

  return {
    tables: [
      ...(design.case.certificate ? ["certificate"] : []),
      "sailing",
      "rig",
      "deckhouse",
      "wind",
      "crew",
      "propeller",
      "resistance",
      "seaway",
    ],
    content: [shown, card("Report", reportButtons(context, "polar"))],
    refresh,
  };
}

/** Return the points at one wind speed, with her best beat and run among them. */
function pointsOf(variables, row) {
  const points = variables.twa.values.map((angle, column) => {
    const read = (name) => variables[name]?.values[row][column];
    return { angle, speed: read("boat_speed"), read };
  });
  for (const leg of LEGS) {
    const read = (name) => variables[`${leg}_${name}`]?.values[row];
    if (read("speed") != null) points.push({ angle: read("angle"), speed: read("speed"), read, isTarget: true, leg });
  }
  return points.sort((a, b) => a.angle - b.angle);
}

function bandOf({ twa, likely_low: low, likely_high: high }, row) {
  return low && twa.values.map((angle, at) => ({ angle, low: low.values[row][at], high: high.values[row][at] }));
}

function describe(variables, wind, { angle, speed, read, leg }) {
  const heading = html("h3", {}, `${wind} kn of wind at ${number(angle, leg ? 1 : 0)}°`, leg && `: best ${leg}`);
  if (speed == null) return [heading, html("p", {}, `${flag(variables.status, read("status"))}.`)];
  const likely =
    read("likely_low") != null && `likely ${number(read("likely_low"), 1)} to ${number(read("likely_high"), 1)}`;
  const optional = (label, name, unit, decimals, scale = 1) =>
    read(name) != null && tile(label, quantity(scale * read(name), unit, decimals));
  return [
    heading,
    html(
      "dl",
      { class: "tiles" },
      tile("Boat speed", quantity(speed, "knot", 2), likely),
      tile("Heel", quantity(read("heel"), "degree")),
      tile("Sails", sentence(variables.sails_name.values[read("sail_set")] ?? "–")),
      tile("VMG", quantity(Math.abs(read("vmg")), "knot", 2)),
      optional("Leeway", "leeway", "degree", 1),
      optional("Apparent wind", "aws", "knot", 1),
      optional("Apparent angle", "awa", "degree", 0),
      optional("Flat", "flat", "1", 2),
      optional("Reef", "reef", "1", 2),
      optional("Lost to the sea", "speed_loss", "knot", 2),
      optional("Seasick in two hours", "seasickness", "percent", 0),
    ),
  ];
}

function targets(variables) {
  const row = (label, name, decimals) => [label, ...variables[name].values.map((value) => number(value, decimals))];
  const rows = LEGS.flatMap((leg) => [
    row(`${sentence(leg)} angle (°)`, `${leg}_angle`, 1),
    row(`${sentence(leg)} speed (kn)`, `${leg}_speed`, 2),
    row(`${sentence(leg)} VMG (kn)`, `${leg}_vmg`, 2),
    ...(variables[`rating_sea_${leg}_vmg`] ? [row("… in a rating's ordinary sea", `rating_sea_${leg}_vmg`, 2)] : []),
  ]);
  return table(["True wind (kn)", ...variables.tws.values.map(String)], rows);
}

function speeds({ tws, twa, boat_speed }) {
  const rows = twa.values.map((angle, column) => [`${angle}°`, ...boat_speed.values.map((row) => number(row[column]))]);
  return table(["True wind (kn)", ...tws.values.map(String)], rows);
}
