// One number of a keel, to slide or to type.

import { html, newId } from "../../dom.js";
import { number, quantity, unitText } from "../../figures.js";
import { numberPad } from "../../forms/fields.js";
import { parse, print } from "../../forms/typed.js";
import { prose } from "../../wording.js";

const STEPS = 100;
const TYPING_PAUSE = 350; // ms

/** `onMove` is given the new value, or undefined once it is left to follow the rest. */
export function slider(title, { value, low, high, unit, description }, given, onMove) {
  const id = newId();
  const step = 10 ** Math.round(Math.log10((high - low) / STEPS));
  const decimals = Math.max(0, -Math.round(Math.log10(step)));
  const [min, max] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)].map((steps) =>
    (steps * step).toFixed(decimals),
  );
  const range = html("input", { type: "range", min, max, step, value, "aria-label": title, title: prose(description) });
  const box = html("input", { id, autocomplete: "off", value: print(given), placeholder: number(value, decimals) });
  const was = html("small", {});
  let timer = 0;
  range.addEventListener("input", () => {
    box.value = range.valueAsNumber.toFixed(decimals);
    onMove(range.valueAsNumber);
  });
  const typed = () => {
    clearTimeout(timer);
    timer = 0;
    onMove(parse("number", box.value, unit));
  };
  box.addEventListener("input", () => {
    clearTimeout(timer);
    box.closest(".stage").querySelector(".results").setAttribute("aria-busy", "true");
    timer = setTimeout(typed, TYPING_PAUSE);
  });
  box.addEventListener("change", () => timer && typed());

  /** Show what it came to in the keel that was built: greyed, unless it was given. `hers` is the present keel's. */
  function follow(wanted, built, hers) {
    const now = typeof wanted === "number" ? wanted : (built ?? value);
    if (wanted === undefined && !timer) box.value = "";
    box.placeholder = number(built ?? value, decimals);
    if (document.activeElement !== range) range.value = now;
    range.setAttribute("aria-valuetext", quantity(now, unit, decimals));
    was.textContent = Math.abs(now - hers) > step / 2 ? `from ${number(hers, decimals)}` : "";
  }

  const units = unit && html("span", { class: "unit" }, unitText(unit));
  const node = html(
    "div",
    { class: "slider" },
    html("label", { for: id }, title, " ", units),
    was,
    numberPad(box),
    range,
  );
  return { node, follow };
}
