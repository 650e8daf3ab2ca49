// Her shape and hydrostatics.

import { curveChart } from "../charts/curves.js";
import { hullViewer } from "../charts/hull3d.js";
import { BLUE } from "../charts/scales.js";
import { button, card, fill, html } from "../dom.js";
import { figureList, tiles } from "../figures.js";
import { reportButtons } from "../jobs.js";
import { estimateList, warningList } from "../notes.js";
import { shapePanel } from "./shape.js";

const HEADLINES = { loa: "LOA", lwl: "LWL", beam: "Beam", draft: "Draft", displacement: "Displacement", cp: "Cp" };
const HYDROSTATICS = [
  "volume",
  "bwl",
  "freeboard",
  "waterline",
  "trim",
  "wetted_area",
  "waterplane_area",
  "immersion",
  "max_section_area",
  "lateral_area",
  "lcb",
  "vcb",
  "lcf",
  "lcg",
  "vcg",
  "bmt",
  "bml",
  "gm",
  "cb",
  "cm",
  "cwp",
  "displacement_length_ratio",
  "sail_area_displacement_ratio",
  "ballast_ratio",
  "capsize_screen",
  "comfort_ratio",
];

export function hullView(context) {
  const { design, signal, memory } = context;
  const viewer = hullViewer(signal, memory);
  const shape = shapePanel(design, { warns: false });
  const asRead = card("Her file, as it was read", shape.node);
  const [headlines, figures] = [html("div", { class: "stack" }), html("div", { class: "stack" })];
  const lines = html("img", { class: "lines", alt: "Lines plan: profile, half-breadths and body plan" });
  const sheet = html("div", { class: "scrolls", tabindex: 0 });
  const enlarge = button("Enlarge", () => enlarge.setAttribute("aria-pressed", lines.classList.toggle("large")), {
    "aria-pressed": "false",
  });
  signal.addEventListener("abort", () => URL.revokeObjectURL(lines.src));

  async function refresh() {
    const request = structuredClone(design.request);
    asRead.hidden = !design.case.hull?.file;
    const result = await design.preview("hull", request).finally(() => shape.refresh().catch(() => {}));
    const { variables } = result;
    const x = { values: variables.station.values, label: "x", unit: "m" };
    const areas = { values: variables.section_area.values, colour: BLUE };
    viewer.show(result.mesh, result.parts);
    fill(headlines, warningList(result.warnings), tiles(variables, HEADLINES));
    fill(
      figures,
      card("Hydrostatics, as she floats", figureList(variables, HYDROSTATICS)),
      card("Section areas", curveChart(x, { label: "Area", unit: "m2" }, [areas], { height: 240 })),
      estimateList(result.estimates),
    );
    sheet.classList.add("stale"); // the drawing takes longer than the numbers
    const drawn = await design.preview("lines", request);
    URL.revokeObjectURL(lines.src);
    lines.src = URL.createObjectURL(new Blob([drawn.svg], { type: "image/svg+xml" }));
    fill(sheet, lines).classList.remove("stale");
    return result;
  }

  const files = reportButtons(context, "hull", "Make the report, drawings and CAD files");
  return {
    tables: [
      "name",
      ...(design.case.certificate ? ["certificate"] : []),
      "hull",
      "mass",
      "keel",
      "rudder",
      "deckhouse",
      "water",
    ],
    content: [
      headlines,
      viewer.node,
      asRead,
      card("Lines plan", html("div", { class: "corner" }, enlarge), sheet),
      figures,
      card("Report and files", files),
    ],
    refresh,
  };
}
