"""Times `read` on frames of a million events in 100,000 cases. It needs an optimised wheel."""

import time

import numpy as np
import pandas as pd

from bolt_ltlf import read

EVENTS = 1_000_000
draw = np.random.default_rng(0)
cases = np.arange(EVENTS) // 10
log = pd.DataFrame(
    {
        "case:concept:name": [f"case-{case}" for case in cases],
        "concept:name": [f"Activity {number}" for number in draw.integers(30, size=EVENTS)],
        "time:timestamp": pd.to_datetime(1.7e9 + draw.integers(1, 50, EVENTS).cumsum(), unit="s", utc=True),
        "case:label": cases % 2 == 0,
    }
)
for order, frame in [("by case", log), ("shuffled", log.sample(frac=1, random_state=0))]:
    wall, processor = time.perf_counter(), time.process_time()
    read(frame, quiet=True)
    print(
        f"{order}: {time.perf_counter() - wall:.2f} s, {time.process_time() - processor:.2f} s of processor"
    )
