// Sliders for another keel, and what it does against the saved yacht's.

import { fixed } from "../api.js";
import { curveChart, heelAxis } from "../charts/curves.js";
import { indexNear, polarChart } from "../charts/polar.js";
import { profileChart } from "../charts/profile.js";
import { BLUE, GREY, legend, nearest } from "../charts/scales.js";
import { button, card, fill, html, newId, select } from "../dom.js";
import { decimalsFor, difference, number, quantity, sentence, table, tile, verdict } from "../figures.js";
import { label, prose, resolve } from "../forms/schema.js";
import { reportButton } from "../jobs.js";
import { warningList } from "../notes.js";

const KEELS = [
  { label: "Saved keel", colour: GREY, dashed: true },
  { label: "New keel", colour: BLUE },
];
const HEADLINES = {
  seconds_a_mile: "Seconds a mile",
  draft: "Draft",
  displacement: "Displacement",
  ballast: "Ballast",
  gm: "GM",
  vanishing_angle: "Vanishing angle",
};
const KEPT_IN_A_REFIT = ["name", "redesign", "study"];
const SLIDER_STEPS = 100;

export function keelView(context) {
  const { design } = context;
  const [sliders, shown, reminder] = [html("div"), html("div", { class: "stack" }), html("p", { class: "help" })];
  const holds = resolve(resolve(fixed.schema.properties.redesign).properties.hold);
  const holdOfCase = () => design.case.redesign?.hold ?? holds.default;
  const options = holds.enum.map((name) => [name, label(name)]);
  const hold = select(options, holdOfCase(), { id: "hold", onchange: moved });
  const followCase = ({ detail }) => detail === "redesign.hold" && (hold.value = holdOfCase());
  design.addEventListener("edit", followCase, { signal: context.signal });
  design.addEventListener("save", () => (fitted = null), { signal: context.signal });
  const cursor = { wind: 12, angle: 50 };
  let changes = {};
  let present = null;
  let fitted = null; // the case as “Fit this keel” last left it

  /** The saved yacht, judged by the course and limits in the form. */
  const base = () => ({ case: { ...design.saved.case, redesign: design.case.redesign }, files: design.saved.files });
  const request = () => ({ ...base(), keel: { changes: { ...changes }, hold: hold.value } });
  const hasOtherChanges = (from) => design.changedFrom(from).some((name) => !KEPT_IN_A_REFIT.includes(name));
  const isAsFitted = () => fitted && !hasOtherChanges(fitted);

  function moved() {
    thisKeel.dispatchEvent(new Event("edit"));
    context.refresh();
  }

  function drawSliders() {
    const move = (name) => (value) => {
      if (value === undefined) delete changes[name];
      else changes[name] = value;
      moved();
    };
    fill(
      sliders,
      Object.entries(present.sliders).map(([name, each]) => slider(name, each, changes[name], move(name))),
    );
  }

  function reset() {
    changes = {};
    if (present) drawSliders();
    moved();
  }

  async function adopt() {
    const isSafe = !hasOtherChanges(design.saved) || isAsFitted();
    if (!isSafe && !confirm("The keel is fitted to the saved yacht. Lose your other changes?")) return;
    const kept = Object.fromEntries(KEPT_IN_A_REFIT.map((name) => [name, design.case[name]]));
    design.replace({ ...(await design.preview("refit", request())), ...kept }, design.saved.files);
    fitted = structuredClone(design.request);
  }

  async function refresh() {
    const latest = await design.preview("sliders", base());
    if (JSON.stringify(latest) !== JSON.stringify(present)) {
      [present, changes] = [latest, {}]; // the first time, or another keel has been saved
      drawSliders();
    }
    const unsaved = isAsFitted()
      ? "The keel is fitted, and the other tabs show her with it. Press Save to keep it."
      : "She has changes that are not saved. The sliders start from the saved yacht.";
    reminder.textContent = hasOtherChanges(design.saved) ? unsaved : "";
    const result = await design.preview("keel", request());
    const draw = () => fill(shown, comparison(result, cursor, draw));
    draw();
    return result;
  }

  const actions = [button("Reset", reset), button("Fit this keel", context.attempt(adopt), { class: "primary" })];
  const holding = html("div", { class: "field" }, html("label", { class: "label", for: "hold" }, "Keep her"), hold);
  const thisKeel = new EventTarget();
  thisKeel.request = () => {
    const candidate = { name: KEELS[1].label, ...changes, hold: hold.value };
    return { ...base(), set: { "redesign.candidate": [candidate], "redesign.search": null } };
  };
  const reports = [
    reportButton(context, "keel", "Make the report on this keel", thisKeel),
    reportButton(context, "keel", "Run the candidates or search of “Keel redesign”"),
  ];
  return {
    tables: ["redesign"],
    controls: html(
      "div",
      { class: "controls" },
      html("h2", {}, "Try a keel"),
      sliders,
      holding,
      html("div", { class: "actions" }, actions),
      reminder,
    ),
    content: [shown, card("Files", reports)],
    refresh,
  };
}

function slider(name, { value, low, high, unit, description }, moved, onMove) {
  const id = newId();
  const step = 10 ** Math.round(Math.log10((high - low) / SLIDER_STEPS));
  const decimals = Math.max(0, -Math.round(Math.log10(step)));
  const [min, max] = [Math.ceil(low / step - 1e-9) * step, Math.floor(high / step + 1e-9) * step].map((end) =>
    end.toFixed(decimals),
  );
  const input = html("input", { id, type: "range", min, max, step, value, title: prose(description) });
  const home = input.valueAsNumber; // her own value, to the nearest step
  const ownDecimals = decimals + (Math.abs(home - value) > step / 20 ? 1 : 0);
  const output = html("output", { for: id });
  const show = () => {
    const isMoved = input.valueAsNumber !== home;
    const now = isMoved ? quantity(input.valueAsNumber, unit, decimals) : quantity(value, unit, ownDecimals);
    input.setAttribute("aria-valuetext", now);
    fill(output, isMoved && html("small", {}, `${number(value, ownDecimals)} → `), now);
    return isMoved ? input.valueAsNumber : undefined;
  };
  if (moved !== undefined) input.value = moved;
  input.addEventListener("input", () => onMove(show()));
  show();
  return html(
    "div",
    { class: "slider" },
    html("label", { for: id }, name === "x" ? "Place along the hull" : label(name)),
    output,
    input,
  );
}

function comparison({ variables, warnings }, cursor, redraw) {
  const pair = (name) => variables[name].values;
  const headline = ([name, title]) => {
    const [[before, after], { units }] = [pair(name), variables[name]];
    const decimals = decimalsFor(before, units);
    const [isTime, change] = [name === "seconds_a_mile", difference(after, before)];
    const unit = isTime ? "s" : units;
    const remark = quantity(change, unit, decimals, true);
    const pace = isTime && Number(change?.toFixed(decimals)) ? (change > 0 ? ", slower" : ", faster") : "";
    return tile(title, quantity(after, unit, decimals), remark + pace);
  };
  const outlines = KEELS.map((each, index) => ({ ...each, x: pair("profile_x")[index], z: pair("profile_z")[index] }));
  const arms = KEELS.map((each, index) => ({ ...each, values: pair("gz")[index] }));
  const reason = pair("reason")[1];
  const isAccepted = Boolean(pair("accepted")[1]);
  const failures = pair("check_label").flatMap((title, check) => {
    const value = quantity(pair("check_value")[1][check], pair("check_unit")[check]);
    return pair("check_passed")[1][check] === 0 ? `${title}: ${value}, needs ${limit(variables, check)}.` : [];
  });
  const caveat = pair("caveat")[1];
  const passes = caveat ? `This keel passes, but ${caveat}.` : "This keel passes every check.";
  const finding = isAccepted ? passes : reason || `This keel fails. ${failures.join(" ")}`;
  return [
    html(
      "dl",
      { class: "tiles" },
      Object.entries(HEADLINES)
        .filter(([name]) => variables[name])
        .map(headline),
    ),
    html("p", { class: `finding ${isAccepted ? (caveat ? "doubt" : "pass") : "fail"}`, role: "status" }, finding),
    html(
      "div",
      { class: "keel-charts" },
      card("Profile", profileChart(...outlines, pair("waterline")[0])),
      card(
        "Righting arm",
        curveChart(heelAxis(pair("heel")), { label: "GZ", unit: "m" }, arms, { width: 560, height: 230 }),
      ),
      card("Polar", polars(variables, cursor, redraw)),
    ),
    warningList(warnings),
    card("What the new keel gains", gains(variables)),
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

const limit = ({ check_is_minimum, check_limit, check_unit }, check) =>
  `${check_is_minimum.values[check] ? "≥" : "≤"} ${quantity(check_limit.values[1][check], check_unit.values[check])}`;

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
    return [
      [sentence(title), limit(variables, check), judged(0), judged(1), quantity(of("margin")[1], "%", 0, true)],
    ];
  });
  return table(["Check", "Limit", "Saved keel", "New keel", "Margin"], rows);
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
