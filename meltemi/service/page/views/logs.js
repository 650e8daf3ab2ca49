// How she really sails, from her instruments' logs.

import { Problem } from "../api.js";
import { button, card, html } from "../dom.js";
import { exporter } from "../exporter.js";
import { jobPanel } from "../jobs.js";

export function logsView(context) {
  const { design, signal, attempt } = context;
  const panel = jobPanel(signal, { embed: true });
  const exporting = exporter(context, "sailed").node;
  const start = async () => {
    if (!design.case.sailed?.files) throw new Problem({ message: "Choose her logs.", field: "sailed.files" });
    await panel.show(await design.submit("sailed"));
  };
  const about =
    "Give her NMEA 0183, NMEA 2000 or Expedition logs, or a table of speed and wind. Her instruments are checked, " +
    "and her steady minutes are set against her predicted polar. No position goes into the result.";
  const refresh = () => {
    exporting.hidden = !design.case.sailed?.files;
    return panel.showLike(design.order("sailed"));
  };
  return {
    tables: ["sailed"],
    content: card(
      "As she is sailed",
      html("p", {}, about),
      button("Read the logs", attempt(start), { class: "primary" }),
      exporting,
      panel.node,
    ),
    refresh,
  };
}
