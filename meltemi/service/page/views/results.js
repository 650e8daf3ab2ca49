// Every job of this yacht, and the analyses that have no view of their own.

import { API, fixed, post, upload } from "../api.js";
import { button, card, fileButton, html } from "../dom.js";
import { readingOptions } from "../exporter.js";
import { ANALYSES } from "../figures.js";
import { jobList } from "../joblist.js";
import { finished, jobPanel } from "../jobs.js";

export function resultsView({ design, signal, attempt, memory }) {
  const panel = jobPanel(signal, { embed: true, empty: "Run an analysis, or show one from the list.", memory });
  const list = jobList(signal, { find: () => design.jobs(), show: (job) => attempt(() => panel.show(job))(), panel });
  if (memory.job) panel.show(memory.job).catch(() => {});

  const show = (job) => Promise.all([list.look(), panel.show(job)]);
  const runner = ([analysis, title]) =>
    button(
      [html("strong", {}, ANALYSES[analysis] ?? analysis), html("span", {}, title)],
      attempt(async () => show(await design.submit(analysis))),
      { class: "start" },
    );

  const options = (memory.options ??= {});

  async function compare(files) {
    const own = await finished(await design.submit("polar", { report: false }));
    const others = await Promise.all(files.map(async (file) => ({ upload: (await upload(file)).id, options })));
    const request = { yacht: design.saved.id, polars: [{ job: own.id }, ...others] };
    await show(design.own(await post(`${API}/comparisons`, request)));
  }

  const comparing = [
    html("strong", {}, "Compare…"),
    html("span", {}, "Her polar against polar files or an ORC certificate's."),
  ];
  const everything = html("a", { class: "button primary", download: true }, "Download everything");
  const offer = () =>
    Object.assign(everything, { href: `${API}/yachts/${design.saved.id}/archive.zip`, hidden: !design.saved.id });
  design.addEventListener("save", offer, { signal });
  return {
    tables: ["report", "notes", "resistance", "waves"],
    controls: html(
      "div",
      { class: "controls runners" },
      html("h2", {}, "Run"),
      Object.entries(fixed.about.analyses).map(runner),
      fileButton(comparing, compare, { class: "start", multiple: true }),
      readingOptions(options),
    ),
    content: [card("Her results", html("div", { class: "corner" }, offer()), list.node), card(null, panel.node)],
  };
}
