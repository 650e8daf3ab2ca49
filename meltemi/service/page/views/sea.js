// Choosing a sea, and her report in it.

import { Problem } from "../api.js";
import { button, card, fill, html } from "../dom.js";
import { seaSize } from "../figures.js";
import { jobPanel } from "../jobs.js";

const STATES = { 2: "smooth", 3: "slight", 4: "moderate", 5: "rough", 6: "very rough" };

/** Return the choices, each with the keys that it sets for the job. */
function seasOf({ sea: own = [], seastate }) {
  const only = (seas) => ({ sea: seas, "wind.sea": null, "seastate.scatter": null });
  const climate = { key: "climate", title: "Her climate", remark: seastate?.scatter?.file };
  return [
    ...own.map((sea, index) => ({
      key: `own ${index}`,
      title: sea.name ?? "Her sea",
      remark: seaSize(sea),
      set: only([sea]),
      index,
    })),
    ...(own.length > 1 ? [{ key: "all", title: "All her seas", remark: "side by side", set: only(own) }] : []),
    ...(seastate?.scatter ? [{ ...climate, set: { sea: null, "wind.sea": null } }] : []),
    ...Object.entries(STATES).map(([state, remark]) => {
      const title = `Sea state ${state}`;
      return { key: title, title, remark, set: only([{ name: title, state: Number(state) }]) };
    }),
  ];
}

export function seaView({ design, signal, attempt, memory, refresh, reveal }) {
  const panel = jobPanel(signal, {
    embed: true,
    empty: "There is no report in this sea yet. Press “Make the report”.",
  });
  const [list, heading] = [html("div", { class: "options" }), html("h2")];

  function chosen() {
    const offered = seasOf(design.case);
    const usual = offered[0].key.startsWith("Sea state") ? offered[1] : offered[0];
    return offered.find(({ key }) => key === memory.sea) ?? usual;
  }

  function offer() {
    const option = ({ key, title, remark }) => {
      const onchange = () => {
        memory.sea = key;
        fill(heading, String(title));
        panel.clear(); // never one sea's report beside another's name
        refresh();
      };
      const input = html("input", { type: "radio", name: "sea", checked: key === chosen().key, onchange });
      return html("label", {}, input, html("span", {}, String(title)), html("small", {}, remark));
    };
    fill(heading, String(chosen().title));
    fill(list, seasOf(design.case).map(option));
  }

  /** The sea that is being edited is the one that is meant. */
  function edited({ detail }) {
    const [, index] = detail?.match(/^sea\.(\d+)\./) ?? [];
    const [before, sea] = [memory.sea, design.case.sea?.[index]];
    if (detail === `sea.${index}.file` && sea.file && !sea.name)
      design.set(["sea", Number(index), "name"], sea.file.replace(/\.\w+$/, "").slice(0, 100));
    if (index) memory.sea = `own ${index}`;
    if (detail?.startsWith("seastate.scatter")) memory.sea = "climate";
    if (memory.sea !== before || /^sea\b/.test(detail)) panel.clear();
    offer();
  }

  async function run() {
    const { key, set, index = 0 } = chosen();
    const job = await design.submit("seastate", { set });
    if (key !== chosen().key) return;
    await panel.show(job).catch(({ message, field }) => {
      // The job numbers only the chosen seas, and the form all of hers.
      throw new Problem({ message, field: field?.replace(/^sea\.0\b/, `sea.${index}`) });
    });
  }

  const add = (field) => () => {
    const seas = design.case.sea ?? [];
    design.replace({ ...design.case, sea: [...seas, {}] });
    reveal(`sea.${seas.length}.${field}`);
  };
  const adders = [
    button("Add a sea", add("name")),
    button("Add a forecast or buoy file", add("file")),
    button("Add a hindcast or scatter table", () => reveal("seastate.scatter.file")),
  ];
  offer();
  design.addEventListener("edit", edited, { signal });
  return {
    tables: ["sea", "seastate", "point", "water", "opening", "waves"],
    controls: html(
      "div",
      { class: "controls" },
      html("fieldset", {}, html("legend", {}, "Choose a sea"), list),
      html("div", { class: "files" }, adders),
    ),
    content: card(
      null,
      html("div", { class: "files" }, heading, button("Make the report", attempt(run), { class: "primary" })),
      panel.node,
    ),
    async refresh() {
      await design.check(); // with all her seas, numbered as in the form
      await panel.showLike(design.order("seastate", { set: chosen().set }));
    },
  };
}
