// A polar as a file for routing software or instruments.

import { API, download, fixed } from "./api.js";
import { button, fill, html, labelled, select } from "./dom.js";
import { finished } from "./jobs.js";
import { warningList } from "./notes.js";

/** `analysis` is "polar" or "sailed". */
export function exporter({ design, attempt, memory }, analysis) {
  const chosen = (memory.export ??= { format: "pol" });
  const onchange = ({ target }) => (chosen.format = target.value);
  const formats = select(Object.entries(fixed.about.exports), chosen.format, { onchange });
  const remarks = html("div");
  const save = async () => {
    const job = await finished(await design.submit(analysis, { report: false }));
    fill(remarks, warningList(await download("GET", `${API}/jobs/${job.id}/exports/${chosen.format}`)));
  };
  return html(
    "div",
    { class: "export" },
    labelled("Export format", formats),
    button("Export the polar", attempt(save), { class: "primary" }),
    remarks,
  );
}
