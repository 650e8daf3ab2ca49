// Start-up, and the address: #/ is the list of yachts, #/yacht/ID/TAB is one of them, #/template/NAME/TAB is a
// template that has not been saved, and #/compare/ID,ID sets saved yachts side by side.

import { API, get, loadFixed, post, send } from "./api.js";
import { Design } from "./design.js";
import { card, fill, html, notify } from "./dom.js";
import { showHelp } from "./help.js";
import { comparison } from "./views/compare.js";
import { home } from "./views/home.js";
import { workspace } from "./workspace.js";

const main = document.getElementById("main");
let open = null; // the workspace, while there is one
let visit = new AbortController();

async function screen(kind, id, signal) {
  if (kind === "yacht" && /^[0-9a-f]+$/.test(id)) return new Design(await get(`${API}/yachts/${id}`));
  if (kind === "template" && /^[\w-]+$/.test(id))
    return new Design({ ...(await post(`${API}/templates/${id}`)), template: id });
  if (kind === "compare" && /^[0-9a-f]+(,[0-9a-f]+)+$/.test(id)) return comparison(id.split(","), signal);
  return home(signal);
}

async function route() {
  const { hash } = location;
  const [, kind, id, tab] = hash.split("/");
  document.querySelector("dialog[open]")?.close(); // it belongs to the screen that is being left
  notify();
  if (open?.design.place === `${kind}/${id}`) return open.show(tab);
  if (open?.design.isChanged && !confirm("Leave this yacht without saving your changes?")) {
    history.pushState(null, "", open.address());
    return;
  }
  open?.close();
  open = null;
  visit.abort();
  const { signal } = (visit = new AbortController());
  try {
    const found = await screen(kind, id, signal);
    if (signal.aborted || location.hash !== hash) return; // a new address may not have been announced yet
    if (found instanceof Design) {
      open = workspace(found, main, document.getElementById("toolbar"));
      open.show(tab);
    } else {
      document.title = "Meltemi";
      fill(main, found);
      scrollTo(0, 0);
      if (kind === "help") showHelp();
    }
  } catch (error) {
    fill(main, html("p", { class: "empty" }, error.message, " ", html("a", { href: "#/" }, "See all yachts.")));
  }
}

function signIn() {
  return new Promise((admitted) => {
    const token = html("input", { id: "token", type: "password", required: true, autocomplete: "current-password" });
    const problem = html("p", { class: "problem", role: "alert" });
    const onsubmit = async (event) => {
      event.preventDefault();
      const headers = { Authorization: `Bearer ${token.value.trim()}` };
      await send("POST", "/page/sign-in", undefined, headers).then(admitted, () => {
        problem.textContent = "That is not this server's token.";
      });
    };
    const field = html("div", { class: "field wide" }, html("label", { for: "token" }, "Token"), token, problem);
    const form = html("form", { onsubmit }, field, html("button", { class: "primary" }, "Sign in"));
    fill(main, html("div", { class: "sign-in" }, card("This server needs its token", form)));
    token.focus();
  });
}

document.getElementById("help").addEventListener("click", (event) => {
  event.preventDefault();
  showHelp();
});

try {
  if (!(await get("/page/session")).admitted) await signIn();
  await loadFixed();
  addEventListener("hashchange", route);
  addEventListener("beforeunload", (event) => open?.design.isChanged && event.preventDefault());
  await route();
} catch (error) {
  notify(error.message);
}
