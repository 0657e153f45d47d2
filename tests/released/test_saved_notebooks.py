"""A notebook saved from any release must still find what it uses."""

import importlib
import pkgutil
import sys
from operator import attrgetter
from pathlib import Path

import pytest
from nearcap.book import Chapter, new_figure

from nearcap import _source
from nearcap.channels import AWGN, BEC
from nearcap.montecarlo import Simulator, Stop
from nearcap_papers._released import MOVED

pytestmark = pytest.mark.filterwarnings("ignore:.*kept for saved notebooks")
RELEASED = Path(__file__).with_name("names.txt").read_text("utf-8").split()


def imported(line):
    module, name = line.split(":")
    return attrgetter(name)(__import__(module, fromlist=name.split(".")[:1]))


def test_every_name_of_a_released_notebook_is_there():
    missing = []
    for line in RELEASED:
        try:
            imported(line)
        except (ImportError, AttributeError):
            missing.append(line)
    assert RELEASED and not missing, f"list these in nearcap_papers/_released: {missing}"


@pytest.mark.parametrize("module", MOVED)
def test_an_old_name_warns_of_a_successor_that_exists(module):
    for name in MOVED[module]:
        with pytest.warns(DeprecationWarning, match=f"{module}.{name} is kept") as caught:
            imported(f"{module}:{name}")
        assert pkgutil.resolve_name(str(caught[-1].message).split()[-1])
    with pytest.raises(AttributeError, match="no attribute 'nothing'"):
        imported(f"{module}:nothing")


def test_no_fingerprint_covers_the_old_names():
    covered = _source._closure(_source.library_modules())
    assert not [module for module in covered if module.startswith(_source.RELEASED)]


@pytest.mark.parametrize("name", Path(__file__).with_name("modules.txt").read_text().split())
def test_every_released_module_is_an_alias_and_no_second_copy(name):
    module = importlib.import_module(name)
    assert module is sys.modules[module.__name__]
    assert _source.is_ours(module.__name__) or module.__name__ in MOVED


def test_living_code_uses_no_alias():
    for module in _source.all_modules():
        used = {name for name in _source._imports(module) if name.startswith("nearcap")}
        assert module.startswith(_source.RELEASED) or all(map(_source.is_ours, used)), module


def test_the_first_ara_notebook_gets_its_designs_and_curves(tmp_path):
    from nearcap.book.chapters.ara.waterfalls import waterfalls
    from nearcap.papers.ara.curves import simulate_curves

    params = Chapter("ara", locals()).parameters
    designs = params.designs(params.lengths[0])
    rate, design = designs["ALDPC, exact rate"]
    assert (design.k + design.outer_bits) / design.n == rate
    pairs = [designs["ARA"], designs["LDPC"]]
    ara, ldpc = simulate_curves(Simulator(1, 1, tmp_path), pairs, lambda n: 50)
    (ours, low, high), theirs = ara.tolerated(0.5), ldpc.tolerated(0.5)[0]
    assert 0.4 < low < ours < high < 0.5
    lead, least, most = ara.lead(ldpc, 0.5)
    assert least < lead == ours - theirs < most
    assert ara.nearest(0.35).fer <= ara.nearest(0.35, "none").fer
    _, rows = waterfalls({"": {"ARA": (ara, "outer")}}, rate)
    assert [row["erasure"] for row in rows] == list(ara.erasures)


def test_only_a_saved_notebook_gets_the_old_meaning_of_a_living_name():
    from nearcap.book.chapters.universal_polar.wording import power_of_two, trend

    today, saved = {"power_of_two": power_of_two}, {"power_of_two": power_of_two, "trend": trend}
    for namespace in (today, saved):
        Chapter("universal_polar", namespace)
    assert (today["power_of_two"], saved["power_of_two"](8)) == (power_of_two, "2^{3}")


def test_the_first_polar_ldgm_notebook_gets_its_numbers_and_curves(tmp_path):
    from nearcap.book.chapters.polar_ldgm import comparison
    from nearcap.papers.polar_ldgm.construction import best_rate, drs_error_probabilities
    from nearcap.papers.polar_ldgm.lengths import rate_loss, rate_loss_exponent

    assert 32 * drs_error_probabilities(4, BEC(0.5), 2) == pytest.approx([14, 6, 7, 1])
    assert best_rate(4, BEC(0.5), 2, "drs", 0.25) == 2 / 5  # (1 + 6) / 32 fits, in 5 uses
    exact = float(rate_loss(2000, 2**1200, "adrs")) ** (1 / 2000)
    assert 2 ** rate_loss_exponent(0.6, "adrs") == pytest.approx(exact, abs=0.005)
    stop, places = Stop(20, 2000), [0, 2, 4]
    simulator = Simulator(1, 1, tmp_path)
    curves = comparison.simulate(simulator, 256, [], 0.5, places, AWGN.from_ebn0, stop)
    assert 0 < curves[0].crossing(0.3) < 2 and curves[0].crossing(1e-9) is None
    assert [row["value"] for row in comparison.rows(curves)] == places
    comparison.draw(new_figure()[1], curves, stop)
