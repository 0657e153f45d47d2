"""What the saved ARA notebooks of releases 2532390 and b6f0fb9 call."""

import pytest

from nearcap.montecarlo import Simulator

pytestmark = pytest.mark.filterwarnings("ignore:.*kept for saved notebooks:DeprecationWarning")


def test_a_plan_and_designs_still_give_curves_and_leads(tmp_path):
    from nearcap.book.chapters.ara.parameters import Parameters
    from nearcap.book.chapters.ara.plan import Family, Plan
    from nearcap.book.chapters.ara.sweeps import lead, sweeps, waterfalls

    params = Parameters(lengths=[256, 512], outer_bits=[6, 8], frames=200)
    plan, designs, simulator = Plan(params), params.designs(512), Simulator(1, 1, tmp_path)
    rewired = Family(1 / 2, designs["ARA"].design, plan.expurgation(512, "ara"))
    whole = sweeps(simulator, plan, {"plain": designs["ARA"], "rewired": rewired})
    assert whole["rewired"].none.at(0.3).fer < whole["plain"].none.at(0.3).fer
    [punctured] = waterfalls(simulator, plan, {"": designs["ARA, punctured"]}).values()
    assert lead(whole["plain"].outer, punctured, 0.5).value == pytest.approx(0.2, abs=0.03)
