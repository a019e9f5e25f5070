"""Progress, and the ways to stop a search."""

import subprocess
import sys
import textwrap
import threading

import pytest

from bolt_ltlf import learn

TRACES = [["a", "b", "b"], ["b", "a", "b"]], [["a", "a", "b"], ["b", "b", "b"]]
# Without exact search nothing is proved, so the search never ends by itself.
ENDLESS = {"effort": "max", "without": "exact"}


def test_progress_comes_on_the_calling_thread():
    seen = []
    outcome = learn(*TRACES, progress=lambda progress: seen.append((progress, threading.current_thread())))
    assert {thread for _, thread in seen} == {threading.current_thread()}
    bounds = [progress.lower_bound for progress, _ in seen]
    assert bounds == sorted(bounds)
    assert seen[-1][0].formula.size == bounds[-1] == outcome.size


def test_stop_iteration_gives_the_best_so_far():
    def stop(progress):
        if progress.formula is not None:
            raise StopIteration

    outcome = learn(*TRACES, **ENDLESS, progress=stop)
    assert (outcome.stop_reason, outcome.fits) == ("cancelled", True)


def test_any_other_exception_passes_through():
    with pytest.raises(ZeroDivisionError):
        learn(*TRACES, **ENDLESS, progress=lambda progress: 1 / 0)


def test_timeout():
    assert learn(*TRACES, **ENDLESS, timeout=0.05).stop_reason == "timeout"


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_ctrl_c_stops_a_silent_search():
    # The signal comes from a Python thread, which runs only if the search has released the GIL.
    script = f"""
        import os, signal, threading, time
        from bolt_ltlf import learn

        def threads():
            return len(os.listdir("/proc/self/task"))

        def interrupt():
            while threads() < 3:
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt).start()
        try:
            learn(*{TRACES}, **{ENDLESS})
        except KeyboardInterrupt:
            while threads() > 1:
                time.sleep(0.01)
            print("stopped")
    """
    # The limit only keeps a failure from hanging.
    run = subprocess.run([sys.executable, "-c", textwrap.dedent(script)], capture_output=True, timeout=300)
    assert run.stdout == b"stopped\n", run.stderr
