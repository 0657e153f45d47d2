import json
from pathlib import Path

from nearcap_book import reruns, runner


def test_the_run_json_of_the_first_release_still_gives_its_parameters():
    path = Path(__file__).with_name("run_of_0f314aa.json")
    read = runner.read_parameters("sc_ldgm", reruns.recorded_parameters("sc_ldgm", path))
    written = json.loads(path.read_text())["parameters"]
    assert read.model_dump(mode="json", include=set(written)) == written
