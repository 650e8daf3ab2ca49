// A short tour and a glossary. They open over the page, so that nothing typed is lost.

import { button, html, showDialog } from "./dom.js";

const TOUR = [
  ["Start", "from a builder's sheet, a certificate, a series or your own hull file. Or look round a template."],
  [
    "Describe her",
    "in the forms. Numbers may carry units: 36 ft 4 in, 13,500 lb. On a phone, “abc” brings up letters and the " +
      "minus sign. A grey figure after ≈ is the estimate in use.",
  ],
  [
    "Read the amber box first.",
    "It says what a result rests on, and its links lead to the fields that would settle it.",
  ],
  [
    "Hull, Stability and Polar",
    "follow as you type. Export, beside the polar, writes it for a router: tick “Fill it”.",
  ],
  ["Keel", "tries another draft, ballast or type. Keep the keels that you like, and they stand side by side."],
  [
    "Sea",
    "judges comfort in a sea or over a season. Logs shows how she really sails. Study varies her by the hundred.",
  ],
  ["Results", "lists all that was run, each with its report and a PDF. Your name and the client's go there too."],
  ["Save", "keeps her. Tick saved yachts on the first screen to compare them."],
];
const GLOSSARY = {
  "Apparent wind": "The wind felt aboard: the true wind and her own motion together.",
  Ballast: "The lead or iron that she carries low down to keep her upright.",
  "Canoe body": "The hull without keel and rudder.",
  Chord: "A keel's or rudder's length fore and aft, at the root (the hull) or at the tip.",
  Cp: "Prismatic coefficient: how full her ends are. Most yachts have 0.52 to 0.60.",
  "Dellenbaugh angle": "Her heel in a standard breeze. The smaller it is, the stiffer she is.",
  Displacement: "Her mass, which equals that of the water that she pushes aside.",
  "Flat, reef": "How far the sails are flattened and reduced. 1 is full power.",
  "Flooding angle": "The heel at which an opening goes under water.",
  "G, LCG, VCG": "Her centre of gravity, with its place along her and its height.",
  GM: "Metacentric height: her stiffness at small heel.",
  GZ: "Righting arm: the lever with which her weight turns her upright.",
  "Hs, Tp": "A sea's significant height (the mean of the highest third of its waves) and its peak period.",
  "I, J, P, E": "The foretriangle's height and base, and the mainsail's luff and foot.",
  "LCB, LCF": "The places along her of the centres of buoyancy and of the waterplane.",
  Lead: "How far the sails' centre lies ahead of the underwater profile's. It sets her balance on the helm.",
  Leeway: "The angle between where she points and where she goes.",
  "Likely band": "The range that holds four in five of ORC's rated speeds. For a yacht unlike those, a judgement.",
  "LOA, LWL": "Length overall, and on the waterline.",
  Operability: "The share of the time in which she stays within the limits of comfort and safety.",
  ORC: "The Offshore Racing Congress, whose certificates give a yacht's measurements and predicted speeds.",
  Polar: "Her speed at each true wind speed (TWS) and angle (TWA).",
  RAO: "Response amplitude operator: her motion in regular waves, for each metre of their amplitude.",
  "Seconds a mile": "Her mean time for a mile round a course. Less is faster.",
  Span: "A keel's or rudder's depth from root to tip.",
  "Steady heel": "The greatest steady heel at which a gust would not flood her, after the UK codes.",
  STIX: "The stability index of ISO 12217-2. Here it is an estimate, and awards no category.",
  "Vanishing angle": "The heel beyond which she turns over and does not come back up.",
  VMG: "Velocity made good: her speed straight to windward (the beat) or to leeward (the run).",
  "x, y, z": "Forward, to port and up, in metres from the origin of her lines.",
};

export function showHelp() {
  const step = ([opening, rest]) => html("li", {}, html("strong", {}, opening), " ", rest);
  const term = ([name, meaning]) => html("div", {}, html("dt", {}, name), html("dd", {}, meaning));
  const body = html(
    "div",
    { class: "manual", tabindex: 0 },
    html("h3", {}, "A short tour"),
    html("ol", {}, TOUR.map(step)),
    html("h3", {}, "Glossary"),
    html("dl", {}, Object.entries(GLOSSARY).map(term)),
  );
  const dialog = showDialog("Help", body, [button("Close", () => dialog.close(), { class: "primary" })]);
}
