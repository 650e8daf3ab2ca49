// Her profile, sections and plan to one scale, with a waterline that is dragged or moved with the arrow keys.

import { html, svg } from "../dom.js";
import { quantity } from "../figures.js";
import { extent, legend, pathThrough, pointerAt, ticks } from "./scales.js";

const [LEFT, PAD, GAP, RULE] = [40, 12, 22, 34];

export function shapeChart(shape, { step, describe, onMove }) {
  const isNarrow = innerWidth < 700;
  const width = isNarrow ? 380 : 780;
  const outlines = [shape.profile, ...shape.parts.flatMap((part) => part.outlines)];
  const [[aft, fore], [bottom, top]] = [0, 1].map((row) => extent(outlines.flatMap((each) => each[row])));
  const room = width - LEFT - PAD - (isNarrow ? 0 : GAP);
  const scale = Math.min(room / (fore - aft + (isNarrow ? 0 : shape.beam)), 300 / Math.max(top - bottom, shape.beam));
  const [across, up] = [(x) => LEFT + (x - aft) * scale, (z) => PAD + (top - z) * scale];
  const [base, halfBeam] = [up(bottom) + PAD, (shape.beam * scale) / 2];
  const [centre, middle] = [across(fore) + GAP + halfBeam, base + RULE + halfBeam];
  const path = ([xs, ys], toX, toY, attributes) =>
    svg("path", {
      d: pathThrough(xs.map((x, index) => [toX(x), toY(ys[index])])) + (attributes.class === "hull" ? "z" : ""),
      ...attributes,
    });
  const text = (x, y, words, anchor = "middle") => svg("text", { x, y, "text-anchor": anchor }, words);
  const within = (low, high, count) => ticks(low, high, count).filter((tick) => tick >= low && tick <= high);

  const water = svg("rect", { class: "sea", x: LEFT, width: width - LEFT });
  const readout = html("p", { class: "readout-line", "aria-live": "polite" });
  const [least, most] = [shape.levels[1], shape.levels.at(-2)];
  let [level, isDragged] = [0, false];
  function place(wanted, remark = "") {
    level = wanted;
    const y = up(Math.max(bottom, Math.min(top, level)));
    handle.setAttribute("transform", `translate(0 ${y})`);
    handle.setAttribute("aria-valuenow", level);
    handle.setAttribute("aria-valuetext", describe(level));
    water.setAttribute("y", y);
    water.setAttribute("height", base - y);
    readout.textContent = `${describe(level)}. ${remark}`;
  }
  const move = (wanted) => place(Math.max(least, Math.min(most, wanted)));
  const drop = () => {
    if (isDragged) onMove(level);
    isDragged = false;
  };
  const handle = svg(
    "g",
    {
      class: "handle",
      tabindex: 0,
      role: "slider",
      "aria-label": "Waterline",
      "aria-orientation": "vertical",
      "aria-valuemin": least,
      "aria-valuemax": most,
      onpointerdown: (event) => {
        handle.setPointerCapture(event.pointerId);
        isDragged = true;
      },
      ontouchstart: (event) => event.preventDefault(), // or the page would scroll: SVG's parts ignore touch-action
      onpointermove: (event) => isDragged && move(top - (pointerAt(chart, event).y - PAD) / scale),
      onlostpointercapture: drop,
      onkeydown: (event) => {
        const steps = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[event.key];
        if (!steps) return;
        event.preventDefault();
        move(level + steps * step);
        onMove(level);
      },
    },
    svg("rect", { x: LEFT, y: -16, width: width - LEFT, height: 32 }),
    svg("line", { x1: LEFT, x2: width }),
    svg("circle", { cx: width - PAD, r: 8 }),
  );
  const size = `${quantity(shape.loa, "m", 2)} long, ${quantity(shape.beam, "m", 2)} wide`;
  const chart = svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${middle + halfBeam + PAD}`,
      class: "chart",
      role: "group",
      "aria-label": `Her lines: ${size}`,
    },
    within(bottom, top, Math.max(((top - bottom) * scale) / 24, 2)).map((z) => [
      svg("line", { class: "grid", x1: LEFT, x2: width, y1: up(z), y2: up(z) }),
      text(LEFT - 5, up(z) + 4, `${z} m`, "end"),
    ]),
    svg("line", { class: "axis", x1: across(aft), x2: across(fore), y1: base, y2: base }),
    within(aft, fore, isNarrow ? 6 : 10).map((x) => [
      svg("line", { class: "axis", x1: across(x), x2: across(x), y1: base, y2: base + 5 }),
      text(across(x), base + 18, `${x} m`),
    ]),
    path(shape.profile, across, up, { class: "hull" }),
    shape.parts.map(({ outlines, colour }) =>
      outlines.map((each) => path(each, across, up, { fill: colour, stroke: colour })),
    ),
    !isNarrow && shape.sections.map((each) => path(each, (y) => centre + y * scale, up, { class: "section" })),
    path(shape.plan, across, (y) => middle - y * scale, { class: "hull" }),
    text(across(aft) + 0.45 * (fore - aft) * scale, middle + 4, `${size} · bow →`),
    water,
    handle,
  );
  return {
    node: html("figure", {}, chart, shape.parts.length > 0 && legend(shape.parts), readout),
    show: (...what) => isDragged || place(...what),
  };
}
