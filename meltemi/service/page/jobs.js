// A job as the page shows it: its progress, then its report and files.

import { API, Problem, ask, download, get, post } from "./api.js";
import { button, fill, html } from "./dom.js";
import { when, words } from "./figures.js";
import { prose } from "./wording.js";

const LOOK_SECONDS = 0.7;
const RETRY_SECONDS = 3;

export const isUnfinished = (job) => job.state === "queued" || job.state === "running";
export const fileAddress = (job, name) => `${API}/jobs/${job.id}/files/${encodeURIComponent(name)}`;
export const stateBadge = ({ state }) => html("span", { class: `badge ${state}` }, words(state));
const downloadPdf = (job) => download("GET", `${API}/jobs/${job.id}/report.pdf`);

/** Tell `onChange` how a job stands until it ends, through any restart of the server, and return it then. */
export async function follow(job, onChange, signal) {
  onChange(job);
  while (isUnfinished(job) && !signal?.aborted) {
    try {
      job = await get(`${API}/jobs/${job.id}?wait=${LOOK_SECONDS}`);
    } catch (error) {
      if (error.field === "job") return { ...job, state: "cancelled" }; // it has been deleted
      await new Promise((resume) => setTimeout(resume, 1000 * RETRY_SECONDS));
    }
    if (!signal?.aborted) onChange(job);
  }
  return job;
}

/** Return a job once it is done, or throw why it is not. */
export async function finished(started) {
  const job = await follow(started, () => {});
  if (job.state !== "done") throw new Problem(job.error ?? { message: "The job was cancelled." });
  return job;
}

function fileLinks(job) {
  const page = job.files.find((name) => name === `${job.analysis}.html`);
  const each = job.files.map((name) => html("a", { href: fileAddress(job, name), download: true }, name));
  return html(
    "div",
    { class: "files" },
    page && html("a", { href: fileAddress(job, page), target: "_blank", class: "button" }, "Open the report"),
    job.state === "done" && button("Download PDF", () => downloadPdf(job)),
    html("a", { href: `${API}/jobs/${job.id}/archive.zip`, download: true, class: "button" }, "Download all"),
    html("details", {}, html("summary", {}, `Single files (${each.length})`), html("p", {}, each)),
  );
}

function reportFrame(job) {
  const frame = html("iframe", { class: "report", title: "Report", src: fileAddress(job, `${job.analysis}.html`) });
  frame.addEventListener("load", () => {
    const page = frame.contentDocument?.documentElement;
    if (page) new ResizeObserver(() => (frame.style.height = `${page.offsetHeight + 4}px`)).observe(frame);
  });
  return frame;
}

/** A place for one job at a time. With `embed`, its report is shown there too. `memory` keeps it as `job`. */
export function jobPanel(signal, { embed = false, empty = null, memory = {} } = {}) {
  const node = html("div", { class: "job" });
  const caution = html("p", { class: "caution", role: "status" });
  let watching = new AbortController();
  signal.addEventListener("abort", () => watching.abort());

  /** Turn away from whatever is on show or on its way, and return the signal of what follows it. */
  function turn() {
    watching.abort();
    watching = new AbortController();
    if (signal.aborted) watching.abort();
    return watching.signal;
  }

  /** Show a job until it ends. If it fails, throw its error, so that it can be put beside its field. */
  async function show(started, ...remarks) {
    const own = turn();
    memory.job = started;
    if (own.aborted) return;
    const [bar, stage] = [html("progress", { "aria-label": "Progress" }), html("span", { role: "status" })];
    const cancel = button("Cancel", () => post(`${API}/jobs/${started.id}/cancel`));
    fill(node, fill(caution, remarks), html("div", { class: "running" }, stage, bar, cancel));
    const describe = ({ state, progress }) => {
      const isCounted = progress?.total > 1;
      const label = state === "queued" ? "Waiting for a worker" : (progress?.label ?? "Starting");
      stage.textContent = isCounted ? `${label}: ${progress.done} of ${progress.total}` : label;
      if (isCounted) Object.assign(bar, { max: progress.total, value: progress.done });
      else bar.removeAttribute("value");
    };
    const job = await follow(started, describe, own);
    if (own.aborted) return;
    memory.job = job;
    const hasReport = job.files.includes(`${job.analysis}.html`);
    fill(
      node,
      caution,
      job.state !== "done" && html("p", { role: "status" }, stateBadge(job), " ", prose(job.error?.message)),
      job.files.length > 0 && fileLinks(job),
      embed && hasReport && reportFrame(job),
    );
    if (job.error?.field) throw job.error;
  }

  let asked = 0;
  /** Show the job that answers a request, or her latest like it with a caution. With neither, show nothing. */
  async function showLike(request) {
    const [before, mine] = [watching, ++asked];
    const { job, current } = await ask("jobs/like", request);
    if (watching !== before || mine !== asked) return;
    if (!job) return clear();
    const remarks = current ? [] : ["This is from before your last change: it was run on ", when(job.created), "."];
    if (job.id === memory.job?.id && node.contains(caution)) fill(caution, remarks);
    else show(job, remarks).catch(() => {}); // it says why it failed, and the form may have been mended since
  }

  function clear() {
    turn();
    delete memory.job;
    fill(node, empty && html("p", { class: "empty" }, empty));
  }

  fill(node, empty && html("p", { class: "empty" }, empty));
  return { node, show, showLike, clear };
}

/**
 * Buttons that run an analysis of the case as it stands, and the panel that shows it. A `trial` changes what is
 * run: it has a `request()`, and sends "edit" as a design does.
 */
export function reportButtons({ design, signal, attempt, memory }, analysis, label = "Make the full report", trial) {
  const kept = (memory.report ??= {});
  const panel = jobPanel(signal, { memory: kept });
  const wanted = () => JSON.stringify([design.request, trial?.request()]);
  // After an edit, its files would be of an earlier case.
  for (const source of [design, trial]) source?.addEventListener("edit", panel.clear, { signal });
  if (kept.job && kept.of === wanted()) panel.show(kept.job).catch(() => {});
  const run = async () => {
    const of = (kept.of = wanted());
    const job = await design.submit(analysis, trial?.request());
    if (of === wanted()) await panel.show(job);
  };
  const pdf = async () =>
    downloadPdf(await finished(await design.submit(analysis, { ...trial?.request(), report: false })));
  return [html("p", { class: "files" }, button(label, attempt(run)), button("PDF", attempt(pdf))), panel.node];
}
