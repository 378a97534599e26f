"""What the tests of every kind demand of its answer."""

from notchwork.output.printing import print_result

SCREEN_LINES = 40
SCREEN_COLUMNS = 100


def assert_fits_one_screen(result, capsys):
    """The default output of a result that a test has computed anyway."""
    capsys.readouterr()
    print_result(result, "mm", everything=False)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= SCREEN_LINES, "\n".join(lines)
    assert max(map(len, lines)) <= SCREEN_COLUMNS, "\n".join(lines)


def factors(result):
    """Each check's safety factor. One with no demand is infinitely safe."""
    return {
        name: float("inf") if check.demand == 0 else check.safety_factor
        for name, check in result.checks.items()
    }
