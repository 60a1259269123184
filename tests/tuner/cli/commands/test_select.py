"""The command `select`, under a limit in work."""

import json


def test_select_under_work_ranks_only_what_can_be_counted(printed):
    answer = json.loads(printed("select", "c14-6-3", "--ratio=0.3", "--work=2", "--json").out)

    ranked = [entry["method"] for entry in answer["ranking"]]
    assert ranked == ["guided", "tuned-guided", "exact-flow", "tuned"]
    assert answer["command"] == "cmsa-tuner solve c14-6-3 --ratio 0.3 --method guided --work 2"
