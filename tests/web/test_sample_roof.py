"""A roof area that nobody measured is called a guess, until one is typed."""

from engine import Study
from pvproject.projects.models import Project
from tests.studies import example, run, warned


def test_a_starters_roof_is_a_guess_on_the_sheet_and_in_the_report_until_it_is_typed(ana):
    ana.client.post("/new/", {"example": "house"})
    project = Project.objects.get()
    assert "roof area (a guess)" in ana.get(project, "sheet/energy/").text
    assert "roof area (a guess)" in ana.get(project, "report/").text
    for area in ("60", "50"):
        ana.type(project, "array.roof_area_m2", area)
        assert "(a guess)" not in ana.get(project, "sheet/energy/").text


def test_a_guess_is_pointed_out_where_the_array_needs_most_of_it():
    def warning(**array):
        return warned(run(example("house", method="monthly", array=array)), "array.roof_area_m2")

    assert "guessed_roof_full" in warning(power_kwp=9) and "guessed_roof_full" in warning(power_kwp=20)
    assert not warning(power_kwp=3) and not warning(power_kwp=9, roof_area_m2=51)


def test_a_stored_starters_roof_is_known_by_its_figure():
    def is_a_guess(area_m2, use_kwh):
        stored = Study.from_dict(
            example("house", array={"roof_area_m2": area_m2}, bills={"annual_kwh": use_kwh})
        ).to_dict()
        del stored["array"]["roof_area_m2_origin"]
        stored["finance"]["own_prices"] = ""  # as the second release wrote it
        return Study.from_dict(stored).array.is_roof_a_guess

    assert is_a_guess(50, 4500) and is_a_guess(2000, 400_000) and not is_a_guess(64, 4500)
