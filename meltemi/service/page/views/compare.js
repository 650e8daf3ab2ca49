// Saved yachts side by side: their figures, their righting arms, and the report on their polars.

import { API, get, post } from "../api.js";
import { curveChart, heelAxis } from "../charts/curves.js";
import { graded, interpolate } from "../charts/scales.js";
import { Design } from "../design.js";
import { card, fill, html } from "../dom.js";
import { quantity, table } from "../figures.js";
import { finished, jobPanel } from "../jobs.js";
import { warningList } from "../notes.js";
import { prose } from "../wording.js";

const FIGURES = {
  loa: "LOA",
  lwl: "LWL",
  beam: "Beam",
  draft: "Draft",
  displacement: "Displacement",
  wetted_area: "Wetted area",
  sail_area: "Sail area",
  gm: "GM",
  gz_max: "Greatest GZ",
  worst_vanishing_angle: "Vanishing angle, at worst",
  worst_stix: "STIX, at worst",
};

export async function comparison(ids, signal) {
  const yachts = await Promise.all(ids.map((id) => get(`${API}/yachts/${id}`)));
  const [doubts, figures] = [html("div", { class: "stack" }), html("div", { class: "stack" })];
  const panel = jobPanel(signal, { embed: true, empty: "Sailing each of them…" });
  const names = yachts.map(({ name }) => name || "Unnamed yacht");
  const forEach = (action) =>
    Promise.all(
      yachts.map((yacht, index) =>
        action(new Design(yacht)).catch(({ message }) => Promise.reject(new Error(`${names[index]}: ${message}`))),
      ),
    );
  const failed = (place) => (error) => fill(place, html("p", { class: "banner", role: "alert" }, prose(error.message)));

  const warnings = new Set();
  function warn(results) {
    results.forEach((each, index) => each.warnings.forEach((text) => warnings.add(`${names[index]}: ${text}`)));
    fill(doubts, warningList([...warnings], prose));
  }

  async function measure() {
    const [hulls, curves] = await Promise.all(
      ["hull", "stability"].map((kind) => forEach((each) => each.preview(kind))),
    );
    const all = hulls.map(({ variables }, index) => ({ ...curves[index].variables, ...variables }));
    const rows = Object.entries(FIGURES)
      .filter(([name]) => all.some((each) => each[name]?.values != null))
      .map(([name, title]) => [title, ...all.map((each) => quantity(each[name]?.values, each[name]?.units))]);
    const heels = all[0].heel.values;
    const arms = all.map(({ heel, gz }, index) => ({
      label: names[index],
      colour: graded(index, all.length),
      values: heels.map((angle) => interpolate(angle, heel.values, gz.values)),
    }));
    const links = yachts.map(({ id }, index) => html("a", { href: `#/yacht/${id}/hull` }, names[index]));
    warn(curves);
    fill(
      figures,
      card("As they float", table(["", ...links], rows, { class: "abreast" })),
      card("Righting arm", curveChart(heelAxis(heels), { label: "GZ", unit: "m" }, arms)),
    );
  }

  async function sail() {
    const jobs = await forEach(async (each) => finished(await each.submit("polar", { report: false })));
    const waters = await Promise.all(jobs.map(async ({ id }) => (await get(`/page/jobs/${id}/summary`)).water));
    if (new Set(waters).size > 1) {
      const each = waters.map((water, index) => `${names[index]} ${water}`).join("; ");
      warnings.add(`They do not sail in the same water, so their speeds differ by more than the yachts do: ${each}.`);
    }
    warn(jobs);
    await panel.show(await post(`${API}/comparisons`, { yacht: ids[0], polars: jobs.map(({ id }) => ({ job: id })) }));
  }

  measure().catch(failed(figures));
  sail().catch(failed(panel.node));
  return html(
    "div",
    { class: "home" },
    html("h1", {}, "Side by side"),
    doubts,
    figures,
    card("Under sail", panel.node),
  );
}
