import io

import pytest
import typst
from pypdf import PdfReader

from app.export import write
from app.export.pdf import content
from tests.builders import plan, project, task, workspace
from tests.fixtures.plans import reported, shared_case


def pages(report):
    return [
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(write(report, "pdf"))).pages
    ]


def many(projects, tasks):
    names = {f"Project {p}": [f"Task {p}.{t}x" for t in range(tasks)] for p in range(projects)}
    data = workspace(*(project(name, *(task(id, duration=1) for id in ids)) for name, ids in names.items()))
    return reported(data, plan(names, {id: (0, 1) for ids in names.values() for id in ids}))


def test_the_first_page_has_the_answer_and_the_choices(shared_report):
    first = pages(shared_report)[0]
    assert "Do 2 of 4 proposals, for a net benefit of €22,800. This is the best possible plan." in first
    assert "Portal 1 Jan 2027 30 Apr 2027 €20,000 €3,200" in first
    assert "Total €29,000 €6,200" in first
    assert "Terrace Depends on Café, also left out €800" in first


def test_it_shows_load_and_who_is_idle(shared_report):
    text = " ".join(pages(shared_report))
    assert "Ben 21% 125%" in text and "The plan has no work for Ida." in text


def test_it_shows_growth_where_people_learn(dedicated_report):
    assert "Zoë Board 3.57 80% 100%" in " ".join(pages(dedicated_report))


def test_a_long_project_goes_on_over_several_pages():
    charts = [page for page in pages(many(1, 60)) if "Task 0." in page]
    assert len(charts) == 3 and all("Project 0 (continued)" in page for page in charts[1:])
    assert all(" ".join(charts).count(f"Task 0.{number}x") == 1 for number in range(60))


def test_many_tasks_go_to_an_appendix_that_keeps_each_project_together():
    printed = pages(many(8, 9))
    assert "Task" not in " ".join(printed).split("Appendix")[0]
    for number in range(8):
        assert sum(f"Task {number}." in page for page in printed) == 1


def test_what_is_too_long_to_print_is_counted(monkeypatch):
    monkeypatch.setattr(content, "MOST_TASK_ROWS", 30)
    assert "The Excel workbook has 50 more rows." in " ".join(pages(many(8, 9)))


def test_names_are_never_read_as_markup():
    names = {"": "#panic()", "P1": '*a* $b$ "c" \\ ] <d> @e', "E1": "#(1+1) // x", "web": "= _f_ `g`"}
    text = " ".join(pages(reported(*shared_case(names=names))))
    assert all(name in text for name in names.values())


def test_greek_and_cyrillic_need_no_system_font():
    text = " ".join(pages(reported(*shared_case(names={"P1": "Портал", "E1": "Ελένη"}))))
    assert "Портал" in text and "Ελένη" in text


def test_other_scripts_use_the_systems_fonts():
    if "Noto Sans CJK SC" not in typst.Fonts().families():
        pytest.skip("needs the Noto CJK fonts")
    document = PdfReader(io.BytesIO(write(reported(*shared_case(names={"P1": "客户门户"})), "pdf")))
    assert "客户门户" in document.pages[0].extract_text()
    assert any("CJK" in font["/BaseFont"] for font in document.pages[0]["/Resources"]["/Font"].values())


def test_a_chart_leaves_names_in_other_scripts_to_the_typesetter():
    report = reported(*shared_case(names={"E2": "प्रिया"}))
    (chart,) = content.of(report)["sections"][1]["blocks"]
    assert [name["text"] for name in chart["names"]] == ["Zoë, प्रिया"]
    assert "प्रिया" not in chart["svg"] and "Sketch" in chart["svg"]


def test_discounted_and_stated_values_have_different_headings():
    chosen, left_out = content.of(reported(*shared_case(discount_rate=0.01)))["sections"][0]["blocks"]
    assert (chosen["headings"][-2], left_out["headings"][-1]) == (
        "Discounted value",
        "Value before discounting",
    )
    assert chosen["total"][-2] == "€27,955"
