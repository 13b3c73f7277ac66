"""What the hourly method says of a monthly study."""

from engine.search import second_opinion
from pvproject.phrases import say
from pvproject.projects.storage.slow_results import remembered
from pvproject.sheets.declaring.state import State


def hourly_verdicts(state: State) -> list[str]:
    """A sentence for each verdict that it would change."""
    if state.study.method == "hourly":
        return []
    verdicts = remembered(second_opinion, state.study, state.evaluation)
    return [f"{say(verdict, state.numbers)}." for verdict in verdicts]
