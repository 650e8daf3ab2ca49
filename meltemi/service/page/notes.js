// Warnings, estimates and errors. A key that they name leads to its field.

import { card, html } from "./dom.js";
import { table } from "./figures.js";
import { keyLabel, prose, reworded } from "./wording.js";

/** Return a text in which each key is a link. Following one sends "seek" up the page, with the key as `detail`. */
export function withKeyLinks(text) {
  return reworded(text, (key) => {
    const onclick = (event) => {
      event.preventDefault();
      event.target.dispatchEvent(new CustomEvent("seek", { detail: key, bubbles: true }));
    };
    return html("a", { href: location.hash, title: `Go to ${key} in the form`, onclick }, keyLabel(key));
  });
}

export function warningList(warnings, shown = withKeyLinks) {
  const items = warnings.map((text) => html("li", {}, shown(text)));
  return items.length > 0 && html("ul", { class: "warnings", "aria-label": "Warnings" }, items);
}

/** A verdict: green for true, red for false, and amber for null. */
export const finding = (passed, ...text) =>
  html("p", { class: `finding ${passed === null ? "doubt" : passed ? "pass" : "fail"}`, role: "status" }, text);

export function estimateList(estimates) {
  if (!estimates.length) return null;
  const rows = estimates.map(({ key, value, reason }) => [withKeyLinks(key), value, prose(reason)]);
  const summary = html("summary", {}, `Estimated, because you left them out (${rows.length})`);
  const body = table(["What", "Value", "Why"], rows, { class: "prose" });
  return card(null, html("details", { "data-fold": "estimates" }, summary, body));
}
