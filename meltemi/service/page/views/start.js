// The dialogs that start a yacht, opening a case file, and converting a polar file.

import { API, Problem, ask, post, upload } from "../api.js";
import { Design } from "../design.js";
import { button, fill, html, notify, oneAtATime, showDialog } from "../dom.js";
import { exportPanel, readingOptions } from "../exporter.js";
import { caseForm } from "../forms/form.js";
import { RATED, SHEET } from "../forms/schema.js";
import { prose } from "../wording.js";
import { shapePanel } from "./shape.js";

const TYPING_PAUSE = 350; // ms

export const STARTS = [
  {
    title: "From a builder's sheet",
    text: "Type her figures as they are printed, in feet and pounds or in metres, and get her polar.",
    hint: "Type each figure with its unit, as 36 ft 4 in or 13,500 lb. A bare number is in the unit beside its name.",
    tables: ["name", "certificate", "keel", "sailing"],
    first: { certificate: SHEET, keel: ["type"], sailing: ["style"] },
    needs: { field: "certificate.loa", message: "Give her length, and as many other figures as you have." },
    given: { sailing: { style: "cruising" } },
    example: "sheet",
  },
  {
    title: "From a certificate",
    text: "Choose ORC's file, or type in a dozen figures from her certificate.",
    tables: ["name", "certificate"],
    first: { certificate: ["file", "boat", ...RATED] },
    needs: { field: "certificate.loa", message: "Give her length, and as many other figures as you have." },
    example: "certificate",
  },
  {
    title: "From a series",
    text: "Generate a fin-keel yacht, a gulet or a chine hull from her particulars.",
    tables: ["name", "hull", "mass"],
    needs: { field: "hull.series", message: "Choose a series." },
    given: { hull: { series: "fin-keel", lwl: 10 } },
  },
  {
    title: "From a hull file",
    text: "A bare hull or the whole boat: STEP, IGES, Rhino, STL, OBJ, DXF, offsets and more.",
    tables: ["hull", "name", "mass"],
    needs: { field: "hull.file", message: "Choose the file that holds her lines." },
  },
];

/** A yacht known by her certificate opens at her polar. */
export const firstTab = (tables) => (tables.certificate ? "polar" : "hull");

async function create(request) {
  const yacht = await post(`${API}/yachts`, request);
  location.hash = `#/yacht/${yacht.id}/${firstTab(request.case)}`;
}

export function askFor({ title, hint, tables, first, needs, example, given = {} }) {
  const design = new Design({ case: given, files: {} });
  const form = caseForm(design, tables, { first });
  const shape = shapePanel(design);
  const body = html("div", {}, hint && html("p", { class: "hint" }, hint), shape.node, form.node);
  const complain = (error, focus) => notify(form.showProblem(error, focus) ? "" : prose(error.message));

  async function begin() {
    try {
      const { certificate, hull } = design.case;
      if (!certificate && !hull?.series && !hull?.file) throw new Problem(needs);
      await shape.refresh();
      if (shape.guess !== undefined) design.set(["hull", "waterline"], shape.guess);
      await design.preview("hull"); // she must float before she is saved
      const checked = await design.check();
      const name = checked.case.name ?? certificate?.boat ?? (hull?.file ?? certificate?.file)?.replace(/\.\w+$/, "");
      await create({ ...checked, case: { ...checked.case, name } });
      dialog.close();
    } catch (error) {
      complain(error, true);
    }
  }

  const look = oneAtATime(async (isOutdated) => {
    if (!dialog.open) return;
    shape.node.setAttribute("aria-busy", "true");
    try {
      await shape.refresh();
      shape.node.classList.remove("stale");
    } catch (error) {
      if (isOutdated() || !dialog.open) return;
      // She is too long to be in metres. The drawing shows the unit that is taken, and the others beside it.
      if (error.field === "hull.units" && !design.case.hull.units) return design.set(["hull", "units"], "mm");
      shape.node.classList.add("stale");
      complain(error);
    } finally {
      shape.node.removeAttribute("aria-busy");
    }
  });
  let [timer, hadFile] = [0, false];
  design.addEventListener("edit", ({ detail }) => {
    if (detail === "hull.file") {
      if (hadFile) for (const key of ["units", "waterline"]) design.set(["hull", key], undefined); // they were its
      hadFile = true;
    }
    form.showProblem(null);
    notify();
    clearTimeout(timer);
    if (design.case.hull?.file) timer = setTimeout(look, TYPING_PAUSE);
    else fill(shape.node);
  });
  const fillIn = async () => {
    const template = await post(`${API}/templates/${example}`);
    design.replace(template.case, template.files);
  };
  const confirmer = button("Create", begin, { class: "primary" });
  const actions = [example && button("Fill in an example", fillIn), button("Cancel", () => dialog.close()), confirmer];
  const dialog = showDialog(title, body, actions);
  form.node.addEventListener(
    "keydown",
    ({ key, target }) => key === "Enter" && target.matches("input") && confirmer.click(),
  );
  form.node.querySelector("input:not([hidden]), select, button").focus(); // a browser would choose the scrolling body
}

/** Write a polar file, or the polar of an ORC certificate, in another format. */
export async function convertPolar([file]) {
  const [{ id }, options] = [await upload(file), {}];
  const panel = exportPanel(options, async () => `${API}/uploads/${id}`);
  const body = html("div", { class: "manual" }, panel.node, readingOptions(options));
  const dialog = showDialog(file.name, body, [button("Close", () => dialog.close())]);
}

export async function openCaseFile(chosen) {
  const caseFile = chosen.find(({ name }) => /\.toml$/i.test(name));
  if (!caseFile)
    return notify("Choose a case file that Meltemi wrote or can run, and with it any files that it names.");
  const bytes = new Uint8Array(await caseFile.arrayBuffer());
  const text = decode(bytes);
  const files = {};
  const quoted = [...text.matchAll(/"([^"\n]+)"|'([^'\n]+)'/g)].map(
    (match) => match[2] ?? match[1].replaceAll("\\\\", "\\"),
  );
  for (const file of chosen.filter((each) => each !== caseFile)) {
    const { id } = await upload(file);
    // A browser gives no folders, so "lines/offsets.csv" in the case is matched by its last part.
    for (const name of [file.name, ...quoted]) if (name.split(/[\\/]/).pop() === file.name) files[name] = id;
  }
  const checked = await ask("check", { case: text, files }).catch((error) => {
    const lacking = `${caseFile.name} names a file in ${error.field}. Choose them together.`;
    throw /\bupload/.test(error.message) && error.field ? new Error(lacking) : error;
  });
  const missing = Object.keys(checked.files).filter((name) => !files[name]);
  // An earlier upload of the same name may be another yacht's.
  if (missing.length) return notify(`${caseFile.name} names ${missing.join(" and ")}. Choose them together.`);
  await create(checked);
}

function decode(bytes) {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("The case file is neither UTF-8 nor UTF-16. Save it as UTF-8.");
  }
}
