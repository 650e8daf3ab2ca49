// One yacht: her toolbar and tabs, with forms on one side of each tab and results on the other.

import { API, CaseProblem, download, post } from "./api.js";
import { button, fill, folds, html, notify, oneAtATime, refold } from "./dom.js";
import { caseForm } from "./forms/form.js";
import { isKey } from "./forms/schema.js";
import { withKeyLinks } from "./notes.js";
import { caseView } from "./views/case.js";
import { hullView } from "./views/hull.js";
import { keelView } from "./views/keel/view.js";
import { logsView } from "./views/logs.js";
import { polarView } from "./views/polar.js";
import { resultsView } from "./views/results.js";
import { seaView } from "./views/sea.js";
import { stabilityView } from "./views/stability.js";
import { firstTab } from "./views/start.js";
import { studyView } from "./views/study.js";
import { keyLabel } from "./wording.js";

// A view is a function of the tab's context. It returns `tables` (of the case, for its form), `content`, and
// perhaps `controls` (above the form), `folded` and `refresh` (called after every edit; it may return the estimates).
// It is made anew each time that it is shown, and keeps what must outlast that in the context's `memory`.
const TABS = {
  hull: ["Hull", hullView],
  stability: ["Stability", stabilityView],
  polar: ["Polar", polarView],
  keel: ["Keel", keelView],
  sea: ["Sea", seaView],
  logs: ["Logs", logsView],
  study: ["Study", studyView],
  results: ["Results", resultsView],
  case: ["Whole case", caseView],
};
const CHANGES = ["edit", "save"];
const TYPING_PAUSE = 350; // ms

export function workspace(design, main, toolbar) {
  let current = "hull";
  const address = (tab = current) => `#/${design.place}/${tab}`;
  const links = Object.entries(TABS).map(([tab, [label]]) => html("a", { "data-tab": tab }, label));
  const stage = html("div", { class: "stage" });
  let leaving = new AbortController();
  const memories = Object.fromEntries(Object.keys(TABS).map((tab) => [tab, {}]));
  let showProblem = null;
  let sought = null; // a key that is on its way to being shown in the whole case

  const attempt = (action) => () => action().catch((error) => showProblem(error, true));
  const title = html("h1");
  const state = html("span", { class: "saved", role: "status" });
  const revert = button("Revert", () => design.replace(design.saved.case, design.saved.files));
  const save = button(
    "Save",
    attempt(() => design.save()),
    { class: "primary" },
  );
  const copy = button("Save as a copy", attempt(saveCopy));
  const toml = button("Download", attempt(downloadCase));

  async function saveCopy() {
    await design.check();
    const renamed = design.case.name !== design.saved.case.name;
    const name = renamed ? design.case.name : `${design.saved.name.slice(0, 190)} (copy)`;
    const yacht = await post(`${API}/yachts`, { ...design.request, case: { ...design.case, name } });
    design.replace(design.saved.case, design.saved.files);
    location.hash = `#/yacht/${yacht.id}/${current}`;
  }

  async function downloadCase() {
    await design.check();
    await download("POST", `${API}/cases/toml`, design.request);
  }

  function describe() {
    const { isChanged } = design;
    title.textContent = design.case.name || "Unnamed yacht";
    document.title = `${title.textContent} · ${TABS[current][0]} · Meltemi`;
    state.textContent = isChanged || !design.saved.id ? "Not saved" : "Saved";
    state.classList.toggle("changed", state.textContent !== "Saved");
    revert.disabled = !isChanged;
    copy.hidden = !design.saved.id;
    for (const link of links) link.href = address(link.dataset.tab);
  }

  function show(tab) {
    current = Object.hasOwn(TABS, tab) ? tab : firstTab(design.case);
    history.replaceState(null, "", address());
    leaving.abort();
    leaving = new AbortController();
    const { signal } = leaving;
    for (const link of links) link.setAttribute("aria-current", link.dataset.tab === current ? "page" : "false");
    describe();

    const banner = html("p", { class: "banner", role: "alert", hidden: true });
    const results = html("div", { class: "results" });
    const memory = memories[current];
    const context = { design, signal, attempt, memory, refresh: () => refresh(), reveal: (key) => form.reveal(key) };
    const view = TABS[current][1](context);
    const form = caseForm(design, view.tables, { signal, folded: view.folded ?? Boolean(view.controls) });

    showProblem = (problem, focus = false) => {
      const message = form.showProblem(problem, focus) ?? problem?.message ?? "";
      const isUnnamed =
        isKey(problem?.field) && ![problem.field, keyLabel(problem.field)].some((name) => message.includes(name));
      fill(banner, withKeyLinks(isUnnamed ? `[${problem.field}]: ${message}` : message)).hidden = !problem;
    };
    const seek = ({ detail: key }) => {
      if (form.reveal(key) || current === "case") return;
      sought = key;
      location.hash = address("case");
    };
    let [edited, blamed] = [null, null]; // the key last changed, and the problem that is laid to one
    const refresh = oneAtATime(async (isOutdated) => {
      if (signal.aborted) return;
      results.setAttribute("aria-busy", "true");
      let problem = null;
      const before = new Map([...(memory.folds ?? []), ...folds(results)]);
      try {
        form.showEstimates((await (view.refresh ?? (() => design.check()))(isOutdated))?.estimates ?? []);
        refold(results, before);
      } catch (error) {
        problem = error;
      }
      if (isOutdated() || signal.aborted) return;
      // A yacht that cannot be drawn or will not float is the fault of no one key, but one edit made her so.
      if (!(problem instanceof CaseProblem) || problem.field) blamed = null;
      else if (blamed?.message !== problem.message) blamed = { message: problem.message, field: edited };
      showProblem(blamed ?? problem);
      results.classList.toggle("stale", Boolean(problem && view.refresh)); // its figures are of an earlier case
      if (!timer) results.removeAttribute("aria-busy");
    });
    let timer = 0;
    const soon = ({ detail: key }) => {
      edited = key;
      clearTimeout(timer);
      results.setAttribute("aria-busy", "true");
      timer = setTimeout(() => {
        timer = 0;
        refresh();
      }, TYPING_PAUSE);
    };
    for (const change of CHANGES) design.addEventListener(change, soon, { signal });

    const inputs = html("aside", { class: "inputs", "aria-label": "Inputs" }, view.controls, form.node);
    const skip = html(
      "button",
      { type: "button", class: "skip", onclick: () => output.focus() },
      "Skip to the results",
    );
    const output = html("div", { class: "output", tabindex: -1, onseek: seek }, banner, fill(results, view.content));
    fill(stage, skip, inputs, output);
    refold(inputs, memory.folds);
    links.find((link) => link.dataset.tab === current).scrollIntoView({ block: "nearest", inline: "center" });
    scrollTo(0, 0);
    signal.addEventListener("abort", () =>
      Object.assign(memory, { folds: folds(stage), scroll: [inputs.scrollTop, scrollY] }),
    );
    const [key, scroll] = [sought, memory.scroll];
    sought = null;
    if (key) form.reveal(key);
    refresh().then(() => {
      if (key || !scroll || signal.aborted || inputs.scrollTop || scrollY) return;
      inputs.scrollTop = scroll[0];
      scrollTo(0, scroll[1]);
    });
  }

  for (const change of CHANGES) design.addEventListener(change, describe);
  design.addEventListener("save", () => history.replaceState(null, "", address())); // a template is a yacht now
  fill(toolbar, title, state, html("div", { class: "actions" }, revert, toml, copy, save));
  fill(main, html("nav", { class: "tabs", "aria-label": "Views" }, links), stage);

  function close() {
    leaving.abort();
    for (const change of CHANGES) design.removeEventListener(change, describe);
    fill(toolbar);
    notify();
  }

  return { design, address, show, close };
}
