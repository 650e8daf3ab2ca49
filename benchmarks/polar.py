"""The YD-41's polar beside python-vpp's, the command's memory, and the cost of a rated boat."""

import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.timing import Ratio, in_turn, mean_seconds
from meltemi.analyses.polar.workflow import polar
from meltemi.case.load import load_case
from validation import CASES, SHARED
from validation.certificates import read_fleet
from validation.fleet import predict, spread
from validation.winvpp import ONE_KITE

_WINDS, _ANGLES = np.arange(4.0, 21.0, 2.0), np.linspace(30.0, 180.0, 31)
_EVERY = 8  # of the fleet's boats, one in so many is timed

_COMMAND = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", "meltemi", *sys.argv[1:]], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""
# Its own example, in a process of its own: it imports pyplot and writes into the working folder.
_PEER = f"""
import time
import numpy as np
from python_vpp import VPP, Jib, Keel, Kite, Main, Rudder, Yacht
start = time.process_time()
yacht = Yacht(
    Name="YD41", Lwl=11.90, Vol=6.05, Bwl=3.18, Tc=0.4, WSA=28.20, Tmax=2.30, Amax=1.051, Mass=6500,
    Ff=1.5, Fa=1.5, Boa=4.2, Loa=12.5,
    App=[Keel(Cu=1.00, Cl=0.78, Span=1.90), Rudder(Cu=0.48, Cl=0.22, Span=1.15)],
    Sails=[
        Main("MN1", P=16.60, E=5.60, Roach=0.1, BAD=1.0),
        Jib("J1", I=16.20, J=5.10, LPG=5.40, HBI=1.8),
        Kite("A2", area=150.0, vce=9.55),
    ],
)
analysis = VPP(Yacht=yacht)
analysis.set_analysis(tws_range=np.array({_WINDS.tolist()}), twa_range=np.array({_ANGLES.tolist()}))
analysis.run()
print(time.process_time() - start)
"""


def measure() -> list[Ratio]:
    grid = {"wind.speeds": list(_WINDS), "wind.angles": list(_ANGLES)}
    case = load_case(CASES / "yd41.toml").with_values(grid | ONE_KITE)
    # Ours is repeated for as long as the peer's one run lasts, since the machine's speed drifts.
    with ThreadPoolExecutor(1) as beside:
        running, times = beside.submit(_last_number, _PEER), []
        while not running.done():
            times.append(mean_seconds(lambda: polar(case)))
    ours, peer = float(np.mean(times)), running.result()
    ratios = [
        Ratio(
            "YD-41 polar, 9 x 31, two sail sets, from case to dataset: times faster than python-vpp",
            peer / ours,
            at_least=1000.0,
            detail=f"{1e3 * ours:.0f} ms against {peer:.1f} s",
        )
    ]
    memory = _last_number(_COMMAND, "polar", str(CASES / "gulet.toml"))
    ratios.append(
        Ratio("`meltemi polar` on the gulet: MB, in its largest process", memory / 1e6, at_most=500.0)
    )
    if SHARED.is_dir():
        cases = [boat.case() for boat in read_fleet()[::_EVERY]]
        fleet, ours = in_turn(lambda: spread(predict, cases), lambda: polar(case), rounds=3)
        each = fleet / len(cases)
        detail = f"{1e3 * each:.0f} ms for each of {len(cases)} boats"
        ratios.append(
            Ratio(
                "A rated boat through Dask, over the YD-41's polar", each / ours, at_most=2.0, detail=detail
            )
        )
    return ratios


def _last_number(script: str, *arguments: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", script, *arguments]
        run = subprocess.run(command, cwd=Path(folder), capture_output=True, text=True, check=True)
    return float(run.stdout.split()[-1])
