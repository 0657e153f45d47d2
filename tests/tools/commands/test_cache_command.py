import sqlite3
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from nearcap import _jit
from nearcap.channels import BEC, BSC
from nearcap.codes import all_codes
from nearcap.ldpc import write_matrix
from nearcap.montecarlo import Batch, Experiment, Simulator, Stop, housekeeping
from nearcap.montecarlo.identity import Identity
from nearcap.montecarlo.store import StoredPoint
from nearcap.montecarlo.uncoded import Uncoded
from processes import stored_batches


@dataclass(frozen=True)
class Own(Experiment):
    channel: BSC
    version = 1

    def run_batch(self, rng):
        return Batch(rng.integers(0, 1000, 20_000), 1000)


def test_looking_at_no_cache_makes_none(nearcap, cache):
    assert "0 bytes for 0 points" in nearcap("cache --prune").stdout and not cache.exists()


def test_prune_removes_what_is_out_of_date_and_nothing_else(nearcap, cache):
    points = [Own(BSC(0.1)), Own(BSC(0.2)), Uncoded(10, BEC(0.5))]
    Simulator(1, 1).run(points, Stop(1, 10))
    with closing(sqlite3.connect(cache / "counts.sqlite")) as store, store:
        store.execute("UPDATE points SET fingerprint = 'old' WHERE definition LIKE '%0.2%'")
    current = _jit.compiled_folder("nearcap.decoders.peeling") / "peel-1.nbc"
    old, notes = cache / "compiled" / ("a" * 20) / "peel-1.nbc", cache / "compiled/mine/x.nbc"
    for path in [current, old, notes]:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(bytes(2500))
    size = (cache / "counts.sqlite").stat().st_size

    shown = nearcap("cache").stdout
    assert f"counts: {size / 1000:.1f} kB for 3 points; out of date: " in shown
    assert "compiled code: 5.0 kB; out of date: 2.5 kB" in shown
    assert stored_batches(cache) == 3 and old.exists()

    assert "for 2 points; removed: " in nearcap("cache --prune").stdout
    assert stored_batches(cache) == 2 and (cache / "counts.sqlite").stat().st_size < 0.7 * size
    assert current.exists() and notes.exists() and not old.parent.exists()


def test_every_code_states_its_size_and_its_counts_are_kept(tmp_path):
    write_matrix(tmp_path / "h.alist", np.ones((1, 3)))
    for name, kind in all_codes().items():
        rates = []
        code = kind.read({"matrix": tmp_path / "h.alist"} if name == "ldpc" else {})
        point = code.experiment(lambda rate, rates=rates: rates.append(rate) or BEC(0.1))
        k = rates[-1] * code.sent_bits(point)
        assert abs(k - round(k)) < 1e-6 < k, name
        identity = Identity.of(point, 1)
        stored = StoredPoint(identity.key, identity.definition, identity.fingerprint, 1, 1)
        assert not housekeeping.stale_points([stored]), name
