"""Files, and frames against their CSV."""

import gzip
import re
import warnings

import numpy as np
import pandas as pd
import pytest

from bolt_ltlf import BoltWarning, check, learn, read

LOG = pd.DataFrame(
    {
        "case:concept:name": ["k2", "k1", "k2", "k1", "k3", "k3"],
        "concept:name": ["pay", 'say "hi", twice', "order", "line\nbreak", "é", "NA"],
        "time:timestamp": pd.Timestamp("2024-10-27") + pd.to_timedelta([90, 20, 30, 10, 5, 5], unit="min"),
        "case:label": [True, False, True, False, True, True],
        "amount": [0.1, 2.5, None, 1e-7, 3e20, 7],
        "count": [3, -1, 4, 1, 5, 9],
    }
)
TIME = LOG["time:timestamp"]


def content(sample):
    return sample.ids, sample.labels, sample.propositions, sample.traces


def changed(**columns):
    names = {"case": "case:concept:name", "activity": "concept:name", "time": "time:timestamp"}
    return LOG.assign(**{names.get(name, name): values for name, values in columns.items()})


def test_pm4py_columns_need_no_option():
    with pytest.warns(BoltWarning, match="sorting by timestamp changed the order of 2 traces"):
        sample = read(LOG)
    assert (len(sample), sample.ids, sample.labels) == (3, ["k2", "k1", "k3"], [True, False, True])
    assert sample.traces == [["order", "pay"], ["line\nbreak", 'say "hi", twice'], ["é", "NA"]]


FRAMES = {
    "plain": LOG,
    "objects": LOG.astype(object),
    "categories": LOG.astype("category"),
    "nullable": LOG.convert_dtypes().assign(count=pd.array([1, None, 3, 4, None, 6], dtype="Int64")),
    "nullable labels": LOG.assign(
        **{"case:label": pd.array([True, None, None, None, False, None], "boolean")}
    ),
    "mixed objects": changed(case=pd.Series([1, 1.0, 1, 1.0, True, True], dtype=object)),
    "missing categories": LOG.astype({"amount": "category"}).assign(count=pd.Categorical([None] * 5 + ["a"])),
    "narrow": LOG.astype({"amount": np.float32, "count": np.int8}),
    "unsigned": changed(count=np.array([2**64 - 1, 1, 2, 3, 4, 5], dtype=np.uint64)),
    "sparse": LOG.astype({"amount": "Sparse[float]"}),
    "infinite": changed(amount=[np.inf, 1, -np.inf, 2, 3, 4]),
    "numeric ids": changed(case=[2, 1, 2, 1, 3, 3], activity=[10, 2, 3, 2, 1, 1]),
    "float ids": changed(case=[2.0, 1.5, 2.0, 1.5, 3.0, 3.0]),
    # The clocks go back between the two events of k2.
    "zoned": changed(time=TIME.dt.tz_localize("UTC").dt.tz_convert("Europe/Paris") + pd.Timedelta("-10min")),
    "seconds": changed(time=TIME.dt.as_unit("s")),
    "nanoseconds": changed(time=pd.to_datetime([2, 4, 1, 3, 6, 5], unit="ns")),
    "before 1970": changed(time=pd.to_datetime([-1, -3, -2, -4, 1, -1], unit="ms")),
    "date and time": LOG.drop(columns="time:timestamp").assign(
        date=pd.to_datetime([2, 1, 1, 1, 1, 1], unit="D"), time=TIME.dt.time[::-1].to_numpy()
    ),
    "other index": LOG.set_axis([9, 9, 3, 2, 1, 0]),
    "reversed": LOG.iloc[::-1],
    "signals": LOG.drop(columns="concept:name").assign(req=[1, 0, 0, 1, 1, 0], ack=[True, False] * 3),
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
@pytest.mark.parametrize("options", [{}, {"attribute": ["amount", "count"]}], ids=["events", "attributes"])
def test_a_frame_reads_as_its_csv(frame, options, tmp_path):
    frame.to_csv(tmp_path / "log.csv", index=False)
    of_frame, of_file = (read(given, quiet=True, **options) for given in (frame, tmp_path / "log.csv"))
    assert content(of_frame) == content(of_file)
    assert repr(of_frame).split(": ", 1)[1] == repr(of_file).split(": ", 1)[1]


def test_a_named_index_is_a_column():
    expected = content(read(LOG, quiet=True))
    assert content(read(LOG.set_index(["case:concept:name", "time:timestamp"]), quiet=True)) == expected
    assert content(read(LOG.set_index("case:concept:name", drop=False), quiet=True)) == expected


def test_a_row_with_a_whole_trace():
    frame = pd.DataFrame({0: [["a", "b c"], ["b c"]], 1: ["x", "y"]})
    sample = read(frame, sequence=0, label="2", positive_value="x", quiet=True)
    assert (sample.traces, sample.labels) == ([["a", "b c"], ["b c"]], [True, False])


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (
            changed(activity=["a\nb", "a", "b", None, "a", "b"]),
            'frame.iloc[3]: the row has nothing under "concept',
        ),
        (changed(case=[2, 1, np.nan, 1, 3, 3]), "frame.iloc[2]: the row has nothing under"),
        (changed(time=TIME.mask(LOG.index == 4)), "frame.iloc[4]: the timestamp"),
        (changed(activity=pd.Series(["\ud800"] * 6, dtype=object)), 'frame.iloc[0], under "concept:name"'),
        (changed(time=np.full(6, "20000-01-01", dtype="datetime64[s]")), 'frame.iloc[0], under "time'),
        (LOG.iloc[:0], "no trace to read"),
        (pd.DataFrame(), "no row to read"),
        (pd.concat({"a": LOG}, axis="columns"), "several levels"),
    ],
)
def test_a_bad_frame(frame, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read(frame)


def test_classes_and_labels_from_several_inputs(tmp_path):
    (tmp_path / "bad.gz").write_bytes(gzip.compress(b"order order\n"))
    events = LOG[["case:concept:name", "concept:name"]]
    assert read(positive=events, negative=[tmp_path / "bad.gz"], quiet=True).labels == [True] * 3 + [False]
    labels = pd.DataFrame({"case": ["k3", "k1"], "label": [False, True]})
    assert read(events, labels=labels, quiet=True).labels == [None, True, False]


def test_false_turns_detection_off():
    assert read(LOG, label=False, timestamp=False, quiet=True).traces[0] == ["pay", "order"]
    assert read(LOG, positive_value=False, quiet=True).labels == [False, True, False]


def test_notes_are_warnings(data):
    with pytest.warns(BoltWarning, match='no label was found; `label` could name "outcome"') as caught:
        read(data / "synthetic-orders.csv")
    assert caught[0].filename == __file__


def test_bad_calls(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"missing\.csv: cannot open"):
        read(tmp_path / "missing.csv")
    (tmp_path / "log.csv").write_text("case,activity\n1,a\n1\n")
    with pytest.raises(ValueError, match=r"log\.csv: line 3: .* `ignore`"):
        read(str(tmp_path / "log.csv"))
    with pytest.raises(ValueError, match="`day_first` does not go with `month_first`"):
        read(LOG, day_first=True, month_first=True)
    with pytest.raises(TypeError, match="needs a path or a data frame"):
        read()
    with pytest.raises(TypeError, match="takes paths and data frames, not int"):
        read(0)


def lab_results():
    values = [50 + 100 * (case % 2) + case for case in range(20)]
    return pd.DataFrame({"case": range(20), "activity": "test", "CRP": values, "label": [0, 1] * 10})


def test_a_learned_comparison_brings_its_definition():
    formula = learn(read(lab_results(), case="case", attribute="CRP", quiet=True)).formula
    assert formula.propositions == ["CRP > 100"]
    assert check(formula, read(lab_results(), case="case", quiet=True)).scores.accuracy == 1


def test_held_out_traces_have_no_say_in_thresholds():
    # A cut between 1 and 9000 misses the held-out 20. One chosen from all traces would not.
    frame = pd.DataFrame(
        {"case": range(4), "activity": "test", "CRP": [1, 1, 20, 9000], "label": [0, 0, 1, 1]}
    )
    sample = read(frame, case="case", attribute="CRP", quiet=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BoltWarning)
        accuracies = {learn(sample, holdout=0.5, seed=seed).holdout.accuracy for seed in range(16)}
    assert accuracies == {0.5, 1}


def test_a_changed_file_is_not_read_again(tmp_path):
    lab_results().to_csv(tmp_path / "log.csv", index=False)
    sample = read(tmp_path / "log.csv", case="case", quiet=True)
    assert check('"CRP > 100"', sample).passed
    lab_results().iloc[:4].to_csv(tmp_path / "log.csv", index=False)
    assert len(check("test", sample).verdicts) == 20
    with pytest.raises(ValueError, match="changed since read"):
        check('"CRP > 100"', sample)
