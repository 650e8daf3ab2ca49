// A polar as a file for routing software or instruments.

import { API, download, fixed } from "./api.js";
import { button, fill, html, labelled, select } from "./dom.js";
import { sentence } from "./figures.js";
import { numberPad } from "./forms/fields.js";
import { finished } from "./jobs.js";
import { warningList } from "./notes.js";
import { prose } from "./wording.js";

const SPEEDS = ["kn", "m/s", "km/h", "mph"];
const NUMBERS = {
  percent: ["Share of her speeds (%)", "100"],
  motor_speed: ["Speed under engine (kn)", "none"],
  motor_below: ["Motor when slower than (kn)", ""],
};

/** Return a control that keeps `options[name]` as it is set. */
function bound(options, name, control) {
  control.value = options[name] ?? "";
  control.addEventListener("input", () => (options[name] = control.value.trim() || undefined));
  return control;
}

const choice = (options, name, unset, values) =>
  bound(options, name, select([["", unset], ...values.map((each) => [each, each])]));

/** What settles a polar file that leaves something open. */
export function readingOptions(options) {
  const fields = [
    labelled("Wind", choice(options, "wind_unit", "(as stated)", SPEEDS)),
    labelled("Boat speed", choice(options, "speed_unit", "(as stated)", [...SPEEDS, "s/nm"])),
    labelled("Tack", choice(options, "tack", "(as stated)", ["mean", "starboard", "port"])),
    labelled("Which boat", bound(options, "boat", html("input", { placeholder: "In a file of many" }))),
  ];
  const summary = html("summary", {}, "Reading those files");
  return html("details", { class: "more", "data-fold": "reading" }, summary, html("div", { class: "stack" }, fields));
}

function query({ format, ...options }) {
  const given = Object.entries(options).filter(([, value]) => value);
  const plain = ([name, text]) => {
    if (!NUMBERS[name]) return [name, text];
    const value = Number(text.replace(",", ".").replace(/\s*(%|kn|kts?|knots)$/i, ""));
    if (!Number.isFinite(value)) throw new Error(`${NUMBERS[name][0]}: “${text}” is not a number in that unit.`);
    return [name, value];
  };
  return new URLSearchParams(given.map(plain));
}

/** `chosen` keeps the choices. `source` returns the address of the job or upload that holds the polar. */
export function exportPanel(chosen, source, guarded = (action) => action) {
  chosen.format ??= "pol";
  const formats = bound(chosen, "format", select(Object.entries(fixed.about.exports)));
  const onchange = ({ target }) => (chosen.fill = target.checked);
  const filling = html("input", { type: "checkbox", checked: Boolean(chosen.fill), onchange });
  const figure = ([name, [title, placeholder]]) => {
    const field = labelled(title, bound(chosen, name, html("input", { placeholder, autocomplete: "off" })));
    return fill(field, field.firstChild, numberPad(field.lastChild));
  };
  const [remarks, ofHer] = [html("div"), html("div", { class: "stack" })];
  const save = async () => {
    fill(remarks);
    const address = await source();
    try {
      const warnings = await download("GET", `${address}/exports/${chosen.format}?${query(chosen)}`);
      fill(remarks, warningList(warnings, prose));
    } catch (error) {
      const message = error.message.replace(
        /\b(percent|motor_speed|motor_below)\b/g,
        (name) => `“${NUMBERS[name][0]}”`,
      );
      fill(remarks, html("p", { class: "problem", role: "alert" }, sentence(prose(message))));
    }
  };
  const node = html(
    "div",
    { class: "export" },
    labelled("Export format", formats),
    html("label", { class: "tick" }, filling, "Fill it for a router: calm to gale, 0 to 180°"),
    html(
      "details",
      { class: "more", "data-fold": "export" },
      html("summary", {}, "Percentage, engine and sails"),
      html("div", { class: "stack" }, Object.entries(NUMBERS).map(figure), ofHer),
    ),
    button("Export the polar", guarded(save), { class: "primary" }),
    remarks,
  );

  /** Offer the sail sets of a polar, and its tacks if they differ. */
  function offer({ sails_name: sets, port_boat_speed: port }) {
    if (!sets.values.includes(chosen.sails)) delete chosen.sails;
    if (!port) delete chosen.tack;
    else chosen.tack ??= "mean";
    fill(
      ofHer,
      labelled("Sails", choice(chosen, "sails", "the fastest of all", sets.values)),
      port &&
        labelled("Tack", bound(chosen, "tack", select(["mean", "starboard", "port"].map((each) => [each, each])))),
    );
  }

  return { node, offer };
}

/** The same for the yacht as she stands. `analysis` is "polar" or "sailed". */
export function exporter({ design, attempt, memory }, analysis) {
  const source = async () => `${API}/jobs/${(await finished(await design.submit(analysis, { report: false }))).id}`;
  return exportPanel((memory.export ??= {}), source, attempt);
}
