"""The page's journeys in headless Chromium. Set MELTEMI_SCREENSHOTS to a folder to look at them."""

import os
import re
import shutil
import tomllib
import zipfile
from pathlib import Path
from uuid import uuid4

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright

import meltemi
from benchmarks.server_process import PATIENCE, until
from meltemi.case.root import Case

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
SIZES = {
    "desktop": {"width": 1440, "height": 900},
    "tablet": {"width": 820, "height": 1180},
    "phone": {"width": 375, "height": 740},
}
CERTIFICATE = {
    "loa": 10.68,
    "beam": 3.54,
    "draft": 2.1,
    "displacement": 4900,
    "main": 38.0,
    "jib": 32.0,
    "spinnaker": 95.0,
}
# All the page's text, folded away or not, but for the case file that one tab shows.
OWN_WORDS = "document.body.textContent.replace(document.querySelector('pre')?.textContent, '')"

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no `chromium` on the PATH")


@pytest.fixture(scope="module")
def window(server):
    """One page for all the journeys, as loading it anew costs a second; with its faults and what it asks for."""
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        context = browser.new_context(viewport=SIZES["desktop"], has_touch=True, reduced_motion="reduce")
        context.set_default_timeout(1000 * PATIENCE)
        opened, faults, addresses = context.new_page(), [], []
        opened.on(
            "console", lambda message: message.type in ("error", "warning") and faults.append(message.text)
        )
        opened.on("pageerror", lambda error: faults.append(error.stack))
        opened.on("request", lambda request: addresses.append(request.url))
        opened.on("dialog", lambda question: question.accept())
        yield opened, faults, addresses
        browser.close()


@pytest.fixture
def page(window, server):
    """The first screen. The test fails if the console has an error or the page asks for anything from elsewhere."""
    opened, faults, addresses = window
    faults.clear()
    opened.set_viewport_size(SIZES["desktop"])
    opened.evaluate("document.querySelector('main')?.replaceChildren()")
    opened.goto(f"{server.url}/#/{uuid4()}")  # an unknown address, so that it is drawn anew
    opened.get_by_text("From a template").wait_for()
    yield opened
    assert faults == []
    assert all(address.removeprefix("blob:").startswith((server.url, "data:")) for address in addresses)


def look(page, name):
    """Check that no text speaks of TOML and nothing sticks out sideways on a phone, and keep pictures if wanted."""
    assert not re.search(r"TOML|\[\[", page.evaluate(OWN_WORDS))
    folder = os.environ.get("MELTEMI_SCREENSHOTS")
    for device in ("phone", "tablet", "desktop") if folder else ("phone", "desktop"):
        page.set_viewport_size(SIZES[device])
        assert page.evaluate("document.documentElement.scrollWidth") <= SIZES[device]["width"]
        if folder:
            page.screenshot(path=Path(folder) / f"{name}-{device}.png")


def control(page, key):
    return page.locator(f'[data-key="{key}"]').locator("input, select").first


def tab(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name, exact=True).click()
    expect(page.locator('.tabs [aria-current="page"]')).to_have_text(name)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def saved_names(server):
    return [yacht["name"] for yacht in server.api.get("/yachts").json()]


def figure(place, label):
    """Return the number on a tile, once the results are those of the case as it stands."""
    text = place.locator(f'.results:not([aria-busy]) .tile:has(dt:text-is("{label}")) dd').inner_text()
    return float(re.search(r"-?[\d.]+", text.replace("−", "-"))[0])


def downloaded(page, name, role="button"):
    with page.expect_download() as download:
        page.get_by_role(role, name=name, exact=True).click()
    return download.value.path()


def open_yacht(page, server, case, tab):
    yacht = server.api.post("/yachts", json={"case": case}).json()
    page.goto(f"{server.url}/#/yacht/{yacht['id']}/{tab}")
    return yacht


def test_a_polar_from_a_certificate(page):
    name = "<b>Rüzgâr</b> & Co"
    expect(page.get_by_role("button", name="From a certificate")).to_be_visible()
    look(page, "home")
    page.get_by_role("button", name="From a certificate").press("Enter")
    control(page, "name").fill(name)
    page.keyboard.press("Enter")
    expect(page.locator('[data-key="certificate.loa"] .problem')).to_contain_text("Give her length")
    for key, value in CERTIFICATE.items():
        control(page, f"certificate.{key}").fill(str(value))
    control(page, "certificate.draft").fill("2.1 kg")
    page.get_by_role("button", name="Create").click()
    expect(page.locator('[data-key="certificate.draft"] .problem')).to_contain_text("kg")
    expect(control(page, "certificate.draft")).to_be_focused()
    expect(page.locator('[data-key="certificate.draft"] .unit')).to_have_text("m")
    look(page, "certificate")
    control(page, "certificate.draft").fill("210 cm")
    expect(page.locator('[data-key="certificate.draft"] .reading')).to_have_text("= 2.1 m")
    control(page, "certificate.draft").fill("2,1")
    page.keyboard.press("Enter")

    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    case = meltemi.load_case(downloaded(page, "Download"))
    assert case.to_dict()["certificate"] == CERTIFICATE
    polar = meltemi.polar(case)

    def shows(tws, twa):
        point = polar.sel(tws=tws, twa=twa)
        expect(page.locator(".readout h3")).to_have_text(f"{tws} kn of wind at {twa}°")
        assert figure(page, "Boat speed") == pytest.approx(float(point.boat_speed), abs=0.0051)
        assert figure(page, "Heel") == pytest.approx(float(point.heel), abs=0.051)
        expect(page.locator(".readout")).to_contain_text(
            f"likely {float(point.likely_low):.1f} to {float(point.likely_high):.1f}"
        )
        expect(page.locator(".readout")).to_contain_text(
            str(polar.sails_name.values[point.sail_set]), ignore_case=True
        )

    chart = page.get_by_role("application", name="Polar diagram")
    for key in ("ArrowRight", "ArrowDown", "ArrowDown"):
        chart.press(key)
    shows(14, 100)
    there = page.locator(".polar .cursor").bounding_box()
    chart.press("ArrowLeft")
    shows(12, 100)
    page.mouse.move(there["x"] + there["width"] / 2, there["y"] + there["height"] / 2)
    shows(14, 100)
    look(page, "polar")
    drawn, export = chart.bounding_box(), page.get_by_role("button", name="Export the polar").bounding_box()
    assert export["x"] > drawn["x"] + drawn["width"]
    assert drawn["y"] <= export["y"] < drawn["y"] + drawn["height"] / 2
    assert page.locator(".finding", has_text="likely within").bounding_box()["y"] < drawn["y"]
    assert page.locator(".polar .band").bounding_box()["height"] > drawn["height"] / 3

    row = next(
        line for line in downloaded(page, "Export the polar").read_text().splitlines() if line[:3] == "90\t"
    )
    assert list(map(float, row.split()[1:])) == pytest.approx(polar.boat_speed.sel(twa=90).values, abs=1e-3)


def test_a_builders_sheet_in_feet_gives_a_polar_for_a_router(page, server):
    page.get_by_role("button", name="From a builder's sheet").click()
    for key, text in {
        "loa": "36 ft 4 in",
        "beam": "11' 10\"",
        "displacement": "13,500 lb",
        "I": "45 ft",
    }.items():
        control(page, f"certificate.{key}").fill(text)
    control(page, "keel.type").select_option(label="twin")
    press(page, "Create")
    expect(page.locator(".finding.doubt")).to_contain_text("a judgement")
    case = server.api.get(f"/yachts/{page.url.split('/')[-2]}").json()["case"]
    assert (case["certificate"]["loa"], case["sailing"]["style"]) == (pytest.approx(11.0744), "cruising")

    page.get_by_role("checkbox", name="Fill it for a router").check()
    page.get_by_text("Percentage, engine and sails").click()
    page.get_by_label("Speed under engine").fill("5,5 kn")
    speeds = np.loadtxt(downloaded(page, "Export the polar"), skiprows=1)
    assert (speeds[0, 0], speeds[-1, 0], speeds[:, 1:].min()) == (0, 180, 5.5)


def test_a_polar_file_is_converted(page):
    polar = {"name": "old.pol", "mimeType": "text/plain", "buffer": b"TWA\\TWS\t8\t12\n60\t5\t6\n120\t6\t7\n"}
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Convert a polar").click()
    chooser.value.set_files(polar)
    page.get_by_text("Percentage, engine and sails").click()
    page.get_by_label("Share of her speeds").fill("90")
    assert "120\t5.4\t6.3" in re.sub(r"(\.\d)0+", r"\1", downloaded(page, "Export the polar").read_text())


def test_a_keel_change_on_a_template_that_is_saved_only_when_asked(page, server):
    before = saved_names(server)
    page.get_by_role("button", name=re.compile(r"yd41$")).click()
    expect(page.get_by_role("img", name="Lines plan")).to_be_visible()
    assert figure(page, "Displacement") == 6500
    expect(page.locator(".viewer .legend li")).to_have_text(["Canoe body", "Keel", "Bulb", "Rudder"])
    hull = page.get_by_role("application", name="The hull in three dimensions")
    picture = hull.evaluate("canvas => canvas.toDataURL()")
    look(page, "hull")
    hull.press("ArrowLeft")
    until(lambda: hull.evaluate("canvas => canvas.toDataURL()") != picture, "the hull to turn")

    tab(page, "Polar")
    page.get_by_text("Wind", exact=True).click()
    control(page, "wind.speeds").fill("8 kn, 14 kn")
    tab(page, "Keel")
    draft, gm = figure(page, "Draft"), figure(page, "GM")
    expect(page.get_by_role("row", name="True wind").get_by_role("columnheader")).to_have_text(
        ["True wind (kn)", "8", "14"]  # the edit that is not saved
    )
    curves = page.locator(".keel-charts .curve:not(.dashed)")
    shapes = curves.evaluate_all("all => all.map(each => each.getAttribute('d'))")
    page.get_by_role("slider", name="Span", exact=True).fill("1.5")
    assert figure(page, "Draft") == pytest.approx(draft - 0.4, abs=0.005)
    assert figure(page, "GM") < gm
    moved = curves.evaluate_all("all => all.map(each => each.getAttribute('d'))")
    assert sum(old != new for old, new in zip(shapes, moved, strict=True)) == 3  # profile, GZ and polar
    expect(page.get_by_role("row", name="Beat VMG")).to_contain_text("−0.")
    expect(page.get_by_role("row", name="Stress at the root")).to_contain_text("≤")
    press(page, "Keep as a candidate")

    page.get_by_role("textbox", name="Draft").fill("6 ft")
    page.get_by_role("textbox", name="Ballast").fill("2,2 t")
    page.get_by_role("combobox", name="Type").first.select_option("twin")
    assert (figure(page, "Draft"), figure(page, "Ballast")) == (1.829, 2200)
    expect(page.get_by_role("img", name="Both keels from astern")).to_be_visible()
    twin_gm = figure(page, "GM")
    press(page, "Keep as a candidate")
    abreast = page.locator(".abreast")
    expect(abreast.get_by_role("columnheader")).to_have_text(
        ["", "Present keel", "Fin, 1.90 m", "Twin, 1.83 m"]
    )
    expect(abreast.get_by_role("row", name="Against")).to_contain_text(re.compile(r"± [\d.]+ s slower"))
    look(page, "keel")

    tab(page, "Study")
    tab(page, "Keel")
    expect(page.get_by_role("textbox", name="Draft")).to_have_value("6 ft")
    assert figure(page, "GM") == twin_gm
    assert saved_names(server) == before

    press(page, "Fit this keel")
    expect(page.get_by_text("It is her keel now")).to_be_visible()
    tab(page, "Stability")
    assert figure(page, "GM") == pytest.approx(twin_gm, abs=0.002)
    press(page, "Save")
    expect(page.locator(".saved")).to_have_text("Saved")
    saved = server.api.get(f"/yachts/{page.url.split('/')[-2]}").json()["case"]
    assert (saved["keel"]["type"], len(saved["redesign"]["candidate"])) == ("twin", 2)


def test_stability_is_headed_by_her_worst_condition_and_goes_to_a_client(page, server, small_case):
    case = small_case | {
        "mass": {"vcg": -0.1},
        "rig": {"main_area": 35, "jib_area": 30},
        "stability": {"step": 10, "condition": [{"name": "Top-heavy", "vcg": 0.2}]},
    }
    open_yacht(page, server, case, "stability")
    expect(page.locator(".finding")).to_contain_text(re.compile("'Top-heavy'.*taken as watertight"))
    page.get_by_text("Openings", exact=True).click()
    press(page, "Add to openings")
    hatch = {"name": "Hatch", "x": 3, "y": 0.6}
    for key, value in hatch.items():
        control(page, f"opening.0.{key}").fill(str(value))
    expect(page.get_by_role("row", name="Hatch")).to_be_visible()
    expected = meltemi.stability(Case.parse(case | {"opening": [hatch]}))
    for label, name in {
        "Vanishing angle": "vanishing_angle",
        "Flooding angle": "flooding_angle",
        "STIX": "stix",
    }.items():
        assert figure(page, label) == pytest.approx(float(expected[f"condition_{name}"].min()), abs=0.051)
    expect(page.get_by_role("row", name="Hatch").get_by_role("cell")).to_have_text(
        [f"{angle:.1f}°" for angle in expected.condition_flooding_angle.values]
    )
    expect(page.get_by_role("application", name="Mean heel against")).to_be_visible()
    look(page, "stability")

    assert downloaded(page, "PDF").read_bytes().startswith(b"%PDF")
    tab(page, "Results")
    worst = float(expected.condition_vanishing_angle[1])
    expect(page.locator(".jobs li")).to_contain_text(f"Vanishing angle {worst:.0f}° at worst")


def test_a_sea_state_report(page, server, small_case):
    courses = {"seastate": {"speeds": [5.0], "headings": [0, 90, 135, 180]}}
    open_yacht(page, server, small_case | courses | {"name": "Ten-metre sloop"}, "sea")
    page.get_by_text("Seas", exact=True).click()
    page.get_by_role("button", name="Add to seas").click()
    page.keyboard.type("Aegean chop")
    control(page, "sea.0.hs").fill("-1")
    expect(page.locator('[data-key="sea.0.hs"] .problem')).to_contain_text("Found -1")
    control(page, "sea.0.hs").fill("1.2")
    control(page, "sea.0.tp").fill("5")
    expect(page.locator(".banner")).to_be_hidden()
    expect(page.get_by_role("radio", name="Aegean chop")).to_be_checked()
    page.get_by_role("button", name="Make the report").click()

    ended = page.locator(".job .files, .job .badge").first
    assert "Open the report" in ended.inner_text()
    verdict = "document.querySelector('iframe').contentDocument?.querySelector('.verdict')?.textContent"
    assert "Aegean chop" in until(lambda: page.evaluate(verdict), "the report")
    look(page, "sea")
    page.get_by_role("radio", name="Sea state 5").check()
    expect(page.locator("iframe")).to_have_count(0)
    tab(page, "Results")
    expect(page.locator(".jobs li")).to_contain_text(re.compile(r"Seasick: \d+.*Aegean chop \(Hs 1.2 m"))
    tab(page, "Sea")
    expect(page.get_by_role("radio", name="Sea state 5")).to_be_checked()
    expect(page.locator(".results:not([aria-busy]) .job")).to_contain_text("no report in this sea")
    control(page, "sea.0.hs").fill("1.5")  # its fold is still open
    expect(page.get_by_role("radio", name="Aegean chop Hs 1.5 m")).to_be_checked()
    expect(page.locator(".results:not([aria-busy]) .job")).to_contain_text("no report in this sea")
    control(page, "sea.0.hs").fill("1.2")
    page.get_by_text("Courses and limits", exact=True).click()
    control(page, "seastate.speeds").fill("6")
    expect(page.locator(".caution")).to_contain_text("from before your last change")
    with zipfile.ZipFile(downloaded(page, "Download all", "link")) as files:
        assert {"seastate.nc", "seastate.png", "seastate.html"} <= set(files.namelist())
        assert tomllib.loads(files.read("case.toml").decode())["sea"] == [
            {"name": "Aegean chop", "hs": 1.2, "tp": 5}
        ]


def test_a_hindcast_is_offered_as_her_climate(page, server, small_case):
    hours = (
        f"2020-07-{day:02} {hour:02}:00,0.1,{4 + hour / 12}"
        for day in range(1, 32)
        for hour in range(0, 24, 6)
    )
    file = {
        "name": "calm.csv",
        "mimeType": "text/csv",
        "buffer": "\n".join(["time,Hs (m),Tp (s)", *hours]).encode(),
    }
    open_yacht(page, server, small_case | {"seastate": {"speeds": [5.0], "headings": [180]}}, "sea")
    press(page, "Add a hindcast or scatter table")
    control(page, "seastate.scatter.file").set_input_files(file)
    expect(page.get_by_role("radio", name="Her climate calm.csv")).to_be_checked()
    press(page, "Save")
    expect(page.locator(".saved")).to_have_text("Saved")
    server.ended(server.submit("seastate", yacht=page.url.split("/")[-2], report=False))
    tab(page, "Results")
    expect(page.locator(".jobs li")).to_contain_text(re.compile(r"100 % of the time.*Climate \(calm.csv\)"))


def test_a_message_leads_to_its_field(page, server, small_case):
    open_yacht(page, server, small_case, "stability")
    warnings, chart = page.get_by_role("list", name="Warnings"), page.get_by_role("application").first
    assert warnings.bounding_box()["y"] < chart.bounding_box()["y"]
    warnings.get_by_role("link", name="Mass › VCG").first.press("Enter")
    expect(control(page, "mass.vcg")).to_be_focused()
    page.keyboard.insert_text("9")
    expect(page.locator('[data-key="mass.vcg"] .problem')).to_contain_text("GM is negative")

    page.get_by_text("Estimated, because").click()
    page.get_by_role("link", name="Hull › Cp", exact=True).click()  # which this tab's form has not
    expect(control(page, "hull.cp")).to_be_focused()
    control(page, "hull.loa").fill("11")
    control(page, "hull.series").select_option(label="bodrum")  # which takes no loa
    expect(page.locator("pre")).to_contain_text('series = "bodrum"')
    control(page, "hull.series").select_option(label="fin-keel")
    expect(control(page, "hull.loa")).to_have_value("11")


def test_a_study_of_an_uploaded_hull_is_started_watched_and_cancelled(page, cases):
    page.get_by_role("button", name="From a hull file").click()
    page.locator('dialog [data-key="hull.file"] input').set_input_files(cases / "gulet_offsets.csv")
    expect(page.locator("dialog .file-name")).to_have_text("gulet_offsets.csv")
    given = tomllib.loads((cases / "gulet.toml").read_text(encoding="utf-8"))["hull"]
    page.get_by_role("button", name="Create").click()
    expect(control(page, "hull.waterline_heights")).to_be_focused()  # her table only numbers its waterlines
    for key in ("waterline_heights", "buttock_offsets"):
        control(page, f"hull.{key}").fill(", ".join(map(str, given[key])))
    control(page, "hull.waterline").fill(str(given["waterline"]))
    page.get_by_role("button", name="Create").click()
    page.get_by_role("link", name="Study").click()
    page.get_by_role("combobox", name="Key").first.fill("hull.waterline")
    page.get_by_role("textbox", name="Values").first.fill("min 3, max 3.4, count 5000")
    page.get_by_role("button", name="Start the study").click()
    expect(page.locator(".running")).to_contain_text(re.compile(r"Designs: [1-9]\d* of 5000"))
    look(page, "study")
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("link", name="Results").click()
    expect(page.locator(".jobs li", has_text="Study")).to_contain_text("Cancelled")

    page.get_by_role("link", name="Whole case").click()
    expect(page.locator("pre")).to_contain_text("count = 5000")
    look(page, "case")


def test_an_uploaded_hull_is_drawn_to_scale_and_floated_by_dragging(page, server):
    """A Wigley hull in millimetres, with upright sides above z = 1 m: she displaces 4/9 L B T there."""
    points = (
        f"{1000 * x},{1500 * (1 - (x / 5 - 1) ** 2) * (1 - (min(z, 1) - 1) ** 2):.1f},{1000 * z:.0f}"
        for x in np.linspace(0, 10, 41)
        for z in np.linspace(0, 2, 41)
    )
    file = {"name": "wigley.csv", "mimeType": "text/csv", "buffer": "\n".join(["x,y,z", *points]).encode()}
    page.get_by_role("button", name="From a hull file").click()
    page.locator('dialog [data-key="hull.file"] input').set_input_files(file)
    expect(page.get_by_role("group", name="Her lines: 10.00 m long, 3.00 m wide")).to_be_visible()
    expect(page.get_by_role("button", name="mm 10 m")).to_have_attribute("aria-pressed", "true")
    expect(page.locator(".shape .readout-line")).to_contain_text("This is a guess")
    look(page, "upload")

    page.get_by_role("slider", name="Waterline").hover()
    page.mouse.down()
    profile = page.locator(".shape .hull").first.bounding_box()
    page.mouse.move(profile["x"] + 50, profile["y"] + profile["height"] / 2)
    page.mouse.up()
    expect(control(page, "hull.waterline")).to_have_value("1")
    expect(page.locator(".shape .readout-line")).to_contain_text("displacing 13.7 t")
    press(page, "Create")
    page.wait_for_url("**/yacht/**")
    hull = server.api.get("/yachts/" + re.search(r"yacht/(\w+)", page.url)[1]).json()["case"]["hull"]
    assert hull == {"file": "wigley.csv", "units": "mm", "waterline": 1.0}


def test_saved_yachts_are_compared_on_a_phone(page, server, small_case):
    names = {"Kelebek of Gümüşlük, as she was first built": 10.0, "Kelebek, lengthened": 11.0}
    for name, lwl in names.items():
        hull = small_case["hull"] | {"lwl": lwl}
        server.api.post("/yachts", json={"case": small_case | {"name": name, "hull": hull}})
    page.set_viewport_size(SIZES["phone"])
    page.get_by_role("link", name="Meltemi").click()
    for name in names:
        assert page.get_by_role("link", name=name).bounding_box()["height"] < 50  # two lines
        page.get_by_role("checkbox", name=name).check()
    page.get_by_role("link", name="Help").click()
    expect(page.get_by_role("dialog")).to_contain_text(re.compile("A short tour.*Glossary.*Vanishing angle"))
    press(page, "Close")
    press(page, "Compare")
    lengths = page.get_by_role("row", name="LWL").get_by_role("cell")
    expect(lengths).to_have_count(2)
    assert [float(text.split()[0]) for text in lengths.all_inner_texts()] == pytest.approx([10, 11], abs=0.05)
    look(page, "compare")
    page.locator(".job .running, .job .files").wait_for()

    page.goto(re.sub(r"compare/(\w+).*", r"yacht/\1/results", page.url))
    expect(page.locator(".jobs li").first).to_contain_text(re.compile(r"lengthened: [\d.]+ s a mile faster"))
    tab(page, "Polar")
    control(page, "sailing.heel_limit").tap()
    expect(control(page, "sailing.heel_limit")).to_have_attribute("inputmode", "decimal")
    page.locator(".letters:visible").tap()
    expect(page.locator("input:focus")).to_have_attribute("inputmode", "text")


def test_her_logs_give_a_polar_to_export(page, server, small_case):
    """She sails at nine tenths of her polar, on each tack in turn."""
    polar = meltemi.polar(Case.parse(small_case)).boat_speed.sel(tws=14)
    rows = ["time,BSP (kn),TWS (kn),TWA"]
    for leg, angle in enumerate((45, -45, 90, -90, 135, -135)):
        speed = 0.9 * float(polar.sel(twa=abs(angle)))
        rows += [
            f"2024-07-16 1{leg}:{second // 60:02}:{second % 60:02},{speed + 0.02 * np.sin(second):.2f},"
            f"{14 + 0.2 * np.cos(second):.1f},{angle + np.sin(3 * second):.1f}"
            for second in range(0, 1800, 5)
        ]
    open_yacht(page, server, small_case, "logs")
    press(page, "Read the logs")
    expect(page.locator('[data-key="sailed.files"] .problem')).to_have_text("Choose her logs.")
    log = {"name": "race.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}
    control(page, "sailed.files").set_input_files(log)
    control(page, "sailed.vane_height").fill("10")
    assert downloaded(page, "Export the polar").read_text().startswith("TWA")
    tab(page, "Results")
    expect(page.locator(".jobs li")).to_contain_text(re.compile(r"(8[7-9]|9[0-3]) % of her predicted speed"))
