// Every job of this yacht, and the analyses that have no view of their own.

import { API, Problem, fixed, get, post, send, upload } from "../api.js";
import { button, card, fileButton, fill, html, select } from "../dom.js";
import { ANALYSES, table, when } from "../figures.js";
import { follow, isUnfinished, jobPanel, stateBadge } from "../jobs.js";

const LOOK_AGAIN = 1500; // ms
const SPEEDS = ["kn", "m/s", "km/h", "mph"];

const unitChoice = (id, units) => select([["", "(as stated)"], ...units.map((unit) => [unit, unit])], "", { id });

export function resultsView({ design, signal, attempt }) {
  const yacht = design.saved.id;
  const list = html("div");
  const panel = jobPanel(signal, { embed: true, empty: "Run an analysis, or show one from the list." });
  let [timer, listed] = [0, ""];

  async function look() {
    clearTimeout(timer);
    const jobs = await get(`${API}/jobs?yacht=${yacht}`).catch(() => null);
    if (signal.aborted) return;
    if (jobs?.some(isUnfinished) ?? true) timer = setTimeout(look, LOOK_AGAIN);
    const states = JSON.stringify(jobs?.map(({ id, state }) => [id, state]));
    if (!jobs || states === listed) return; // drawing it again would lose the keyboard's place
    listed = states;
    fill(
      list,
      jobs.length
        ? table(["Analysis", "State", "Actions"], jobs.map(row))
        : html("p", { class: "help" }, "Nothing yet."),
    );
  }

  function row(job) {
    const remove = async () => {
      if (!confirm("Delete this result?")) return;
      await send("DELETE", `${API}/jobs/${job.id}`);
      panel.clear();
      await look();
    };
    const actions = [
      button(
        "Show",
        attempt(() => panel.show(job)),
      ),
      " ",
      button("Delete", remove, { class: "quiet" }),
    ];
    return [[ANALYSES[job.analysis] ?? job.analysis, html("br"), when(job.created)], stateBadge(job), actions];
  }

  const show = (job) => Promise.all([look(), panel.show(job)]);
  const runner = ([analysis, title]) =>
    button(
      [html("strong", {}, ANALYSES[analysis] ?? analysis), html("span", {}, title)],
      attempt(async () => show(await design.submit(analysis))),
      { class: "start" },
    );

  const [windUnit, speedUnit] = [unitChoice("wind-unit", SPEEDS), unitChoice("speed-unit", [...SPEEDS, "s/nm"])];
  const labelled = (text, control) =>
    html("div", { class: "field" }, html("label", { class: "label", for: control.id }, text), control);

  async function compare(files) {
    const own = await follow(await design.submit("polar", { report: false }), () => {}, signal);
    if (own.error) throw new Problem(own.error);
    const options = { wind_unit: windUnit.value || null, speed_unit: speedUnit.value || null };
    const others = await Promise.all(files.map(async (file) => ({ upload: (await upload(file)).id, options })));
    await show(await post(`${API}/comparisons`, { yacht, polars: [{ job: own.id }, ...others] }));
  }

  const comparing = [
    html("strong", {}, "Compare…"),
    html("span", {}, "Her polar against polar files from other programs."),
  ];
  const everything = html(
    "a",
    { class: "button primary", href: `${API}/yachts/${yacht}/archive.zip`, download: true },
    "Download everything",
  );
  look();
  return {
    tables: [],
    controls: html(
      "div",
      { class: "controls runners" },
      html("h2", {}, "Run"),
      Object.entries(fixed.about.analyses).map(runner),
      fileButton(comparing, compare, { class: "start", multiple: true }),
      html(
        "details",
        { class: "more" },
        html("summary", {}, "Units of those files"),
        html("div", { class: "stack" }, labelled("Wind", windUnit), labelled("Boat speed", speedUnit)),
      ),
    ),
    content: [card("Her results", html("div", { class: "corner" }, everything), list), card(null, panel.node)],
  };
}
