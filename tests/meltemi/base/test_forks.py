"""Work shared between copies of a process. Each script runs alone, since the test runner has threads."""

import os
import subprocess
import sys
import textwrap

import psutil
import pytest

from meltemi.base.forks import forks, side_by_side

can_fork = pytest.mark.skipif(sys.platform != "linux", reason="only Linux is forked")

START = """
import os, signal, sys, threading, time
from meltemi.base.forks import *
os.sched_getaffinity = lambda _: {0, 1}
allow_forks()
parent = os.getpid()
"""


def printed(script):
    command = [sys.executable, "-c", START + textwrap.dedent(script)]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout.strip()


def test_a_program_that_imports_meltemi_is_not_forked():
    assert forks() == 0
    assert list(side_by_side([os.getpid] * 3)) == [os.getpid()] * 3


@can_fork
def test_copies_do_the_work_in_order_while_this_process_runs_its_errand():
    script = """
    errands = []
    with meanwhile(lambda: errands.append(os.getpid())), forked(lambda n: (n * n, os.getpid())) as shared:
        for count in (30, 0, 3):
            squares = list(shared(range(count)))
            assert [square for square, _ in squares] == [n * n for n in range(count)]
            assert all(pid != parent for _, pid in squares)
    print(errands == [parent], forks())
    """
    assert printed(script) == "True 2"


@can_fork
def test_an_error_in_a_copy_is_raised_here_as_it_was():
    script = """
    from meltemi.base.errors import InputError
    def refuse():
        raise InputError("It is too deep.", "keel.span")
    try:
        list(side_by_side([int, refuse]))
    except InputError as error:
        print(error)
    """
    assert printed(script) == "keel.span: It is too deep."


@can_fork
def test_nothing_is_lost_when_a_copy_is_killed_or_cannot_be_made():
    script = """
    def work(n):
        if n == 5 and os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return n
    def no_memory():
        raise OSError(12, "Cannot allocate memory")
    only_one = [no_memory, os.fork]
    for os.fork in (os.fork, no_memory, lambda: only_one.pop()()):
        with forked(work) as shared:
            print(sum(shared(range(20))), sum(shared(range(4))))
    """
    assert printed(script).split() == ["190", "6"] * 3


@can_fork
def test_an_interrupt_does_not_wait_for_the_work_in_hand():
    script = """
    def endless(first):
        if first:
            os.kill(parent, signal.SIGINT)
        threading.Event().wait()
    try:
        list(side_by_side([lambda: endless(True), *[lambda: endless(False)] * 8]))
    except KeyboardInterrupt:
        print("stopped")
    """
    assert printed(script) == "stopped"


@can_fork
def test_a_process_with_another_thread_is_not_forked():
    script = """
    threading.Thread(target=time.sleep, args=(100,), daemon=True).start()
    print(set(side_by_side([os.getpid] * 3)) == {parent})
    """
    assert printed(script) == "True"


@can_fork
def test_copies_end_with_a_process_that_is_killed():
    script = "list(side_by_side([lambda: (os.write(1, b'%d\\n' % os.getpid()), time.sleep(500))] * 2))"
    with subprocess.Popen([sys.executable, "-c", START + script], stdout=subprocess.PIPE) as process:
        copies = [psutil.Process(int(process.stdout.readline())) for _ in range(2)]
        process.kill()
        assert process.stdout.read() == b""  # it ends only when no copy holds it open
    assert len({copy.pid for copy in copies}) == 2
