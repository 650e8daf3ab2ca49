// Every table of the case, beside the file that it makes.

import { API, fixed, send } from "../api.js";
import { card, html } from "../dom.js";

export function caseView({ design }) {
  const text = html("pre", { tabindex: 0 });

  async function refresh() {
    await design.check();
    text.textContent = await (await send("POST", `${API}/cases/toml`, design.request)).text();
  }

  const about = html("p", { class: "help" }, "All that you have given, as the file that the command line runs.");
  const tables = Object.keys(fixed.schema.properties).filter((name) => name !== "format");
  return { tables, folded: true, content: card("Case file", about, text), refresh };
}
