// The first screen: the ways to start, and the saved yachts.

import { API, get, send } from "../api.js";
import { button, card, fileButton, html, notify } from "../dom.js";
import { when } from "../figures.js";
import { jobList } from "../joblist.js";
import { jobPanel } from "../jobs.js";
import { STARTS, askFor, convertPolar, openCaseFile } from "./start.js";

export async function home(signal) {
  const loose = async () => (await get(`${API}/jobs`)).filter(({ yacht }) => !yacht);
  const [yachts, templates, looseJobs] = await Promise.all([
    get(`${API}/yachts`),
    get(`${API}/templates`).catch(({ message }) => (notify(message), {})),
    loose(),
  ]);
  const start = (each) =>
    button([html("strong", {}, each.title), html("span", {}, each.text)], () => askFor(each), { class: "start" });
  const opener = [
    html("strong", {}, "From a case file"),
    html("span", {}, "Open a case that was downloaded or written by hand, with the files that it names."),
  ];
  const converter = [
    html("strong", {}, "Convert a polar"),
    html("span", {}, "Turn a polar file or an ORC certificate into one that your router can use."),
  ];
  const template = ([name, title]) =>
    button([title || name, html("small", {}, name)], () => (location.hash = `#/template/${name}`), {
      class: "template",
    });
  const inOrder = Object.entries(templates).sort(([a], [b]) => a.localeCompare(b));
  return html(
    "div",
    { class: "home" },
    html("h1", {}, "Lines, stability, polar and motions of your yacht"),
    html(
      "p",
      { class: "lead" },
      "Describe her once. Whatever you leave out is estimated, and every estimate is listed.",
    ),
    html(
      "div",
      { class: "starts" },
      STARTS.map(start),
      fileButton(opener, openCaseFile, { class: "start", multiple: true }),
      fileButton(converter, convertPolar, { class: "start" }),
    ),
    yachts.length > 0 && savedYachts(yachts),
    card("From a template", html("div", { class: "templates" }, inOrder.map(template))),
    looseJobs.length > 0 && otherResults(loose, signal),
  );
}

function savedYachts(yachts) {
  const ticked = new Set(); // in the order of ticking: the first is the base
  const compare = button("Compare", () => (location.hash = `#/compare/${[...ticked]}`), { disabled: true });
  const tick = (id, isTicked) => {
    ticked[isTicked ? "add" : "delete"](id);
    compare.disabled = ticked.size < 2;
  };
  const row = ({ id, name, updated }) => {
    const remove = async () => {
      if (!confirm(`Delete ${name} and her results?`)) return;
      for (const job of await get(`${API}/jobs?yacht=${id}&limit=1000`)) await send("DELETE", `${API}/jobs/${job.id}`);
      await send("DELETE", `${API}/yachts/${id}`);
      tick(id, false);
      item.remove();
    };
    const onchange = ({ target }) => tick(id, target.checked);
    const item = html(
      "li",
      {},
      html("input", { type: "checkbox", "aria-label": `Compare ${name}`, onchange }),
      html("div", {}, html("a", { href: `#/yacht/${id}` }, name || "Unnamed yacht"), when(updated)),
      button("Delete", remove, { class: "quiet", "aria-label": `Delete ${name}` }),
    );
    return item;
  };
  return card(
    "Your yachts",
    html("div", { class: "corner" }, compare),
    html("p", { class: "help" }, "Tick two or more to compare them with the first that you tick."),
    html("ul", { class: "yachts" }, yachts.map(row)),
  );
}

/** What was run for a template before it was saved, or through the API. */
function otherResults(find, signal) {
  const panel = jobPanel(signal);
  const fold = html("details", {}, html("summary", {}, "Results that belong to no saved yacht"));
  const list = () => fold.append(jobList(signal, { find, show: panel.show, panel, named: true }).node, panel.node);
  fold.addEventListener("toggle", list, { once: true });
  return card(null, fold);
}
