// Jobs in rows, each with its sea and its headline figure.

import { API, get, send } from "./api.js";
import { button, fill, html } from "./dom.js";
import { ANALYSES, seaSize, sentence, when } from "./figures.js";
import { isUnfinished, stateBadge } from "./jobs.js";

const LOOK_AGAIN = 1500; // ms
const summaries = new Map(); // by job and state

/** `find` returns the jobs, `show` is given the one that is chosen, and `panel` is where that is shown. */
export function jobList(signal, { find, show, panel, named = false }) {
  const node = html("ul", { class: "jobs", "aria-label": "Jobs" });
  let [timer, listed, queue] = [0, "", Promise.resolve()];

  async function look() {
    clearTimeout(timer);
    const jobs = await find().catch(() => null);
    if (signal.aborted) return;
    if (jobs?.some(isUnfinished) ?? true) timer = setTimeout(look, LOOK_AGAIN);
    const states = JSON.stringify(jobs?.map(({ id, state }) => [id, state]));
    if (!jobs || states === listed) return; // drawing it again would lose the keyboard's place
    listed = states;
    fill(node, jobs.length ? jobs.map(row) : html("li", { class: "help" }, "Nothing yet."));
  }

  /** One at a time, so that a long list does not keep the previews waiting. */
  function describe(job, place) {
    const key = job.id + job.state;
    const draw = () => {
      const { seas, water, figure } = summaries.get(key);
      const sea = ({ name = "Her sea", ...rest }) => (seaSize(rest) ? `${name} (${seaSize(rest)})` : name);
      const where = sentence(water ?? "") || seas.map(sea).join("; ");
      fill(place, figure && html("strong", {}, figure), where && html("small", {}, where));
    };
    if (summaries.has(key)) return draw();
    queue = queue
      .then(async () => {
        if (signal.aborted || !place.isConnected) return;
        if (!summaries.has(key)) summaries.set(key, await get(`/page/jobs/${job.id}/summary`));
        draw();
      })
      .catch(() => {}); // the row stands without its figure
  }

  function row(job) {
    const remove = async () => {
      if (!confirm("Delete this result?")) return;
      await send("DELETE", `${API}/jobs/${job.id}`);
      panel.clear();
      await look();
    };
    const open = () => {
      panel.node.scrollIntoView({ block: "center" });
      return show(job);
    };
    const headline = html("div", { class: "headline" });
    describe(job, headline);
    const title = [ANALYSES[job.analysis] ?? job.analysis, named && `: ${job.name}`];
    return html(
      "li",
      {},
      html("div", {}, html("span", {}, title, " ", stateBadge(job)), when(job.created)),
      headline,
      html("div", { class: "actions" }, button("Show", open), button("Delete", remove, { class: "quiet" })),
    );
  }

  look();
  return { node, look };
}
