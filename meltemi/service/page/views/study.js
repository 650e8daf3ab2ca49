// Starting a study and watching it.

import { Problem } from "../api.js";
import { button, card, html } from "../dom.js";
import { jobPanel } from "../jobs.js";

export function studyView({ design, signal, attempt }) {
  const panel = jobPanel(signal, { embed: true });
  const start = async () => {
    if (!design.case.study?.vary)
      throw new Problem({ message: "Name a key to vary, and its values.", field: "study.vary" });
    await panel.show(await design.submit("study"));
  };
  const about =
    "Choose the analyses and the keys to vary: every design is run, and they are ranked. " +
    "The study goes on if you leave this page, and resumes if the server is restarted.";
  return {
    tables: ["study"],
    content: card(
      "Design study",
      html("p", {}, about),
      button("Start the study", attempt(start), { class: "primary" }),
      panel.node,
    ),
    refresh: () => panel.showLike(design.order("study")),
  };
}
