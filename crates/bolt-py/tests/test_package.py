"""What the package needs, shows and stores."""

import copy
import pickle
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import bolt_ltlf
from bolt_ltlf import Formula, Lasso, check, learn, read, rules


def test_it_needs_no_other_package(tmp_path, data):
    # Without `site`, the interpreter sees the standard library and this folder alone.
    (tmp_path / "bolt_ltlf").symlink_to(Path(bolt_ltlf.__file__).parent)
    script = f"""
        from importlib.util import find_spec
        assert not any(map(find_spec, ["numpy", "pandas", "sklearn", "typing_extensions"]))
        import bolt_ltlf
        from bolt_ltlf import *

        outcome = learn([["a"]], [["b"]])
        print(outcome.formula, len(rules(read({str(data / "shop.txt")!r}), max_rules=1)))
        for optional in (outcome.to_frame, lambda: bolt_ltlf.LtlfClassifier):
            try:
                optional()
            except ImportError as error:
                print(error)
    """
    command = [sys.executable, "-S", "-c", textwrap.dedent(script)]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    expected = ["a 1", "to_frame() needs pandas", "LtlfClassifier needs scikit-learn 1.6 or later"]
    assert run.stdout.splitlines() == expected, run.stderr


def test_only_the_listed_names_are_public():
    assert {name for name in vars(bolt_ltlf) if not name.startswith("_")} == set(bolt_ltlf.__all__)
    assert (Path(bolt_ltlf.__file__).parent / "py.typed").exists()


def test_results_survive_a_pickle(classes):
    outcome, mined = learn(*classes, tradeoff=True, effort="low"), rules(classes[0], max_rules=2)
    explanation = outcome.formula.explain(["open"])
    for result in (outcome, mined, check(mined, *classes), explanation, Lasso([], ["a"])):
        stored = pickle.dumps(result)
        assert pickle.loads(stored) == copy.deepcopy(result) == result
        assert b"bolt_ltlf._" not in stored
    assert pickle.loads(pickle.dumps(mined)).scores == mined.scores


def test_a_sample_pickles_under_its_public_name(data):
    assert b"bolt_ltlf._" not in pickle.dumps(read(data / "shop.txt"))


def test_the_stored_state_of_a_sample_loads():
    """Pickles have this form, so it must never be changed."""
    sample = object.__new__(bolt_ltlf.Sample)
    words = bytes([0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0])
    sample.__setstate__(((["a", "b"], [("k", True, 2, None, words)], None), "1 trace", None))
    assert (sample.traces, sample.ids, sample.labels) == ([["b", "a"]], ["k"], [True])


def test_stored_pickles_load():
    """The file has what release 0.1.0 wrote, and must never be made again."""
    stored = pickle.loads((Path(__file__).parent / "data" / "results-0.1.0.pickle").read_bytes())
    assert stored["formula"] == Formula('G("ER Triage" -> F CRP)')
    assert (stored["outcome"].formula, stored["outcome"].scores.accuracy) == (Formula("F close"), 1)
    assert stored["outcome"].to_frame()["size"].tolist() == [2]
    assert repr(stored["outcome"]) == "F close\nsize 2; proved minimal"
    assert stored["check"].to_frame()["broken"].tolist() == [["the trace starts with open"]]
    assert [rule.text for rule in stored["rules"]] == ["the trace starts with open"]
    assert check(stored["rules"], [["read"]]) == stored["check"]
    assert Formula("F close").explain(stored["lasso"]) == stored["explanation"]


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")
def test_a_stored_classifier_loads():
    classifier = pickle.loads((Path(__file__).parent / "data" / "classifier-0.1.0.pickle").read_bytes())
    assert classifier.predict([["c"], ["a"]]).tolist() == ["c", "a"]
