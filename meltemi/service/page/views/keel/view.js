// Another keel for the yacht as she stands in the forms, and the candidates that are kept beside it.

import { fixed } from "../../api.js";
import { button, card, fill, html, labelled, select } from "../../dom.js";
import { number, words } from "../../figures.js";
import { label, resolve } from "../../forms/schema.js";
import { reportButtons } from "../../jobs.js";
import { candidateTable } from "./candidates.js";
import { effects } from "./effects.js";
import { slider } from "./slider.js";

const DEPTHS = ["draft", "span", "extension"]; // one of them settles the others
const OF_ANY_TYPE = ["draft", "ballast", "material"];
const KEPT_IN_A_REFIT = ["name", "redesign", "study", "sailed"];
const TITLES = { x: "Place along the hull", extension: "Deepened by", raised_draft: "Draft, board up" };
const MOST_CANDIDATES = 20;

const titleOf = (name, type) =>
  name === "draft" && type === "centreboard" ? "Draft, board down" : (TITLES[name] ?? label(name));

export function keelView(context) {
  const { design, memory, attempt } = context;
  const changes = (memory.changes ??= {}); // a candidate's keys, without its name
  const cursor = (memory.cursor ??= { wind: 12, angle: 50 });
  const [choices, sliders, reminder] = [html("div", { class: "stack" }), html("div"), html("p", { class: "help" })];
  const [shown, kept] = [html("div", { class: "stack" }), html("div", { class: "stack" })];
  const keys = resolve(resolve(resolve(fixed.schema.properties.redesign).properties.candidate).items).properties;
  const trial = new EventTarget();
  let [ownType, drawn, controls] = [null, null, {}];

  const candidates = () => design.case.redesign?.candidate ?? [];
  function base() {
    const { candidate, search, ...redesign } = design.case.redesign ?? {};
    const { name, study, ...yacht } = design.case;
    return { case: structuredClone({ ...yacht, redesign }), files: { ...design.files } };
  }
  const request = ({ name, hold, ...rest }) => ({ ...base(), keel: { changes: rest, hold } });
  /** A draft alone would hang a fin under a long keel. */
  const tried = () => (ownType === "long" && "draft" in changes ? { type: "long", ...changes } : { ...changes });

  function change(name, value) {
    if (DEPTHS.includes(name) && value !== undefined) for (const other of DEPTHS) delete changes[other];
    // A centreboard's draft is with the board down, which is no other keel's.
    if (name === "type" && [value ?? ownType, changes.type ?? ownType].includes("centreboard")) delete changes.draft;
    if (name === "type")
      for (const other in changes) if (![...OF_ANY_TYPE, "hold"].includes(other)) delete changes[other];
    if (value === undefined) delete changes[name];
    else changes[name] = value;
    trial.dispatchEvent(new Event("edit"));
    context.refresh();
  }

  function load({ name, ...wanted }) {
    for (const each in changes) delete changes[each];
    Object.assign(changes, wanted);
    drawn = null;
    fill(reminder);
    change("name", undefined);
  }

  function choice(name, title, unset) {
    const options = [["", unset], ...resolve(keys[name]).enum.map((each) => [each, words(each)])];
    const onchange = ({ target }) => change(name, target.value || undefined);
    return labelled(title, select(options, changes[name], { onchange, name }));
  }

  function drawChoices() {
    const onchange = ({ target }) => change("keep_area", target.checked || undefined);
    const keepsArea = html("input", { type: "checkbox", checked: Boolean(changes.keep_area), onchange, name: "area" });
    const focused = choices.contains(document.activeElement) && document.activeElement.name;
    fill(
      choices,
      choice("type", "Type", `As now: ${ownType}`),
      choice("material", "Ballast of", "As now"),
      choice("hold", "Keep her", `(${(design.case.redesign?.hold ?? "displacement").replace("_", " ")})`),
      html("label", { class: "tick" }, keepsArea, "Keep the fin's area"),
    );
    if (focused) choices.querySelector(`[name="${focused}"]`).focus();
  }

  async function drawControls(own) {
    const isOther = changes.type && changes.type !== own.type;
    // If that type cannot be built at her present size, another draft or ballast may yet mend it.
    const overall = { sliders: { draft: own.sliders.draft, ballast: own.sliders.ballast } };
    const ranges = isOther
      ? await design.preview("sliders", request({ type: changes.type })).catch(() => overall)
      : own;
    ownType = own.type;
    if (JSON.stringify(ranges) === drawn) return;
    drawn = JSON.stringify(ranges);
    const one = ([name, each]) => [
      name,
      slider(titleOf(name, ranges.type), each, changes[name], (value) => change(name, value)),
    ];
    controls = Object.fromEntries(Object.entries(ranges.sliders).map(one));
    drawChoices();
    fill(
      sliders,
      Object.values(controls).map(({ node }) => node),
    );
  }

  async function keep() {
    if (!Object.keys(changes).length) throw new Error("Change something first: this is her present keel.");
    if (candidates().length >= MOST_CANDIDATES) throw new Error("There is no room for more keels. Remove one.");
    const wanted = tried();
    const draft = (await design.preview("keel", request(wanted))).variables.draft.values[1];
    const stem = words(wanted.type ?? ownType) + (draft ? `, ${number(draft)} m` : "");
    let name = stem;
    for (let count = 2; candidates().some((each) => each.name === name); count++) name = `${stem} (${count})`;
    setCandidates([...candidates(), { name, ...wanted }]);
  }

  function setCandidates(list) {
    design.set(["redesign", "candidate"], list.length ? list : undefined);
    design.replace(design.case); // so that the form lists them too
  }

  async function fit() {
    const unchanged = Object.fromEntries(KEPT_IN_A_REFIT.map((name) => [name, design.case[name]]));
    design.replace({ ...(await design.preview("refit", request(tried()))), ...unchanged });
    load({});
    reminder.textContent = "It is her keel now, in every tab, and kept keels are changes to it. Press Save to keep it.";
  }

  async function refresh(isOutdated) {
    await design.check();
    const own = await design.preview("sliders", request({}));
    await drawControls(own);
    const result = await design.preview("keel", request(tried()));
    if (isOutdated()) return;
    const { variables } = result;
    const built = (name) => (variables[`keel_${name}`] ?? variables[`sailing_${name}`] ?? variables[name])?.values[1];
    const hers = (name) => (name === "bulb_length" && !own.sliders.bulb_diameter?.value ? 0 : own.sliders[name]?.value);
    for (const name in controls) controls[name].follow(changes[name], built(name), hers(name));
    const draw = () => fill(shown, effects(result, cursor, draw, kept));
    draw();
    const columns = [];
    for (const candidate of candidates()) {
      const outcome = await design.preview("keel", request(candidate)).catch((problem) => ({ problem }));
      if (isOutdated()) return;
      const remove = () => setCandidates(candidates().filter(({ name }) => name !== candidate.name));
      columns.push({ name: candidate.name, ...outcome, load: () => load(candidate), remove });
    }
    fill(kept, columns.length > 0 && card("Keels side by side", candidateTable(result.variables, columns)));
    return result;
  }

  /** The report is on the kept keels and the one being tried; with neither, on her search or on usual variations. */
  trial.request = () => {
    const same = ({ name, ...rest }) => JSON.stringify(request(rest).keel) === JSON.stringify(request(tried()).keel);
    const isNew = Object.keys(changes).length > 0 && !candidates().some(same);
    const others = candidates().filter(({ name }) => name !== "New keel");
    return isNew ? { set: { "redesign.candidate": [...others, { name: "New keel", ...tried() }] } } : {};
  };
  const actions = [
    button("Reset", () => load({})),
    button("Keep as a candidate", keep),
    button("Fit this keel", attempt(fit), { class: "primary" }),
  ];
  const about = "It covers this keel, those that are kept, and any search under “Keel redesign”.";
  return {
    tables: ["redesign"],
    controls: html(
      "div",
      { class: "controls" },
      html("h2", {}, "Try a keel"),
      choices,
      sliders,
      html("div", { class: "actions pinned" }, actions),
      reminder,
    ),
    content: [
      shown,
      card("Report", html("p", { class: "help" }, about), reportButtons(context, "keel", "Make the report", trial)),
    ],
    refresh,
  };
}
