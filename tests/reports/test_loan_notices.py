"""Terms that the app would refuse, or that the formulas cannot follow, void a workbook's results."""

from engine import Study
from pvproject.workbook.export import Export
from tests.reports.second_engine import SecondEngine
from tests.studies import example


def test_bad_terms_and_a_newly_sculpted_loan_raise_the_notice(tmp_path):
    further = {"share": 0.2, "rate": 0.02, "term_years": 12}
    export = Export(Study.from_dict(example("roof", method="monthly", finance={"more_loans": [further]})))
    for key, typed, words in [
        ("debt_grace_years", 10, "grace period must be shorter"),
        ("more_loans.0.term_years", 26, "must not pass the project's life"),
        ("more_loans.0.share", 0.5, "must not pass the cost"),
        ("debt_repayment", "Sculpted to a cover", "out of date"),
        ("debt_repayment", "Equal principal", "Inputs were changed"),
    ]:
        book = SecondEngine(export, tmp_path)
        book.type({f"finance.{key}": typed})
        assert words in book.at(("Summary", "A2"))
