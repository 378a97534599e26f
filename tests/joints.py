"""What the tests of all three kinds of bolted joint demand of their advice."""

import re


def ways_to_follow(advice):
    """The changes of keys that each sentence of the advice asks for."""
    if between := re.fullmatch(r"\w+ (\w+) to between (.+) and (.+)", advice):
        return [{between[1]: end} for end in between.groups()[1:]]
    change = r'(\w+) to (?:"(.+?)"|(-?[\d.]*\d(?: (?!or\b|and\b)[^\s,.]+)?))'
    found = (re.findall(change, sentence) for sentence in advice.split(". To"))
    return [{key: word or number for key, word, number in changes} for changes in found if changes]


def keys_that_advice_changes(run, cases):
    """Follow all advice on the `cases`, none of which may then fail. `run` takes a case's keys."""
    changed = set()
    for case in cases:
        for advice in {check.advice for check in run(case).checks.values() if check.advice}:
            for changes in ways_to_follow(advice):
                assert run(case | changes).verdict.status != "fail", (advice, case)
                changed |= set(changes)
    return changed
