"""The guard against Python in a page's text."""

import numpy as np
import pytest
from django.utils.html import escape

from engine.messages import Message
from tests.studies import example
from tests.visible_text import python_in


@pytest.mark.parametrize(
    "value",
    [{"code": "x"}, ["a", "b"], repr(Message("no_array")), None, np.nan, [np.float64(1)], "{cost:,.0f}", object()],
)
def test_python_is_found_in_text_and_hints_but_not_in_code(value):
    assert python_in(f"<p>It is {escape(value)}.</p>") and python_in(f'<input placeholder="{escape(value)}">')
    assert not python_in(f'<p data-ops="{escape(value)}">None of it: <code>{escape(value)}</code></p>')


def test_every_page_passes_through_it(ana):
    with pytest.raises(AssertionError, match="shows Python"):
        ana.get(ana.create(example("neuquen") | {"name": "At {place}"}), "sheet/energy/")
