"""Progress, and the ways to stop a search."""

import pickle
import subprocess
import sys
import textwrap
import threading

import pytest

from bolt_ltlf import BoltWarning, learn, rules

TRACES = [["a", "b", "b"], ["b", "a", "b"]], [["a", "a", "b"], ["b", "b", "b"]]
# Without exact search nothing is proved, so the search never ends by itself.
ENDLESS = {"effort": "max", "without": "exact"}
# Two million instances of a template of 900 nodes would take longer than the test waits.
LONG_MINING = 'rules([list(map(str, range(1400)))] * 24, template="F[0:200] ?x & X[300] ?y", all=True)'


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


def test_mining_says_whether_it_ran_out_of_time():
    assert rules(TRACES[0], timeout=3600, threads=1, balanced=True).stop_reason == "finished"
    with pytest.warns(BoltWarning, match="the `timeout` ran out before any rule was found"):
        mined = rules(TRACES[0], timeout=0)
    assert pickle.loads(pickle.dumps(mined)).stop_reason == "timeout"


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.parametrize("call", [f"learn(*{TRACES}, **{ENDLESS})", LONG_MINING], ids=["learn", "rules"])
def test_ctrl_c_stops_a_silent_search(call):
    # The signal comes from a Python thread, which runs only if the search has released the GIL.
    script = f"""
        import os, signal, threading, time
        from bolt_ltlf import learn, rules

        def threads():
            return len(os.listdir("/proc/self/task"))

        def interrupt():
            while threads() < 3:
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt).start()
        try:
            {call}
        except KeyboardInterrupt:
            while threads() > 1:
                time.sleep(0.01)
            print("stopped")
    """
    # The limit only keeps a failure from hanging.
    run = subprocess.run([sys.executable, "-c", textwrap.dedent(script)], capture_output=True, timeout=300)
    assert run.stdout == b"stopped\n", run.stderr
