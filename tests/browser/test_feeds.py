"""The live feeds and the municipalities, from their real files to the page."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.looking import (
    PAGES,
    PHONE,
    chart_numbers,
    go_to,
    number,
    overflows,
    rows_of,
    violations,
    y_ticks,
)


@pytest.fixture(scope="module")
def feed(host, stores, data):
    return lambda name: host.site(stores(name, data))


def test_wastewater_is_a_weekly_level_in_its_own_unit(visit, feed):
    site = feed("wastewater")
    level = site.csv("cases.csv").query("region == 'Utrecht'")["cases"].iloc[-1]
    assert level > 1e12
    page = visit(site, "?region=Utrecht")
    expect(page.locator("h1")).to_contain_text("The virus load in Utrecht")
    figure = page.locator(".key-value").first
    expect(figure).to_contain_text("trillion virus particles per 100,000 inhabitants")
    assert number(figure.inner_text()) * 1e12 == pytest.approx(level, rel=0.005)
    assert level <= max(y_ticks(page)) * 1.5
    expect(page.locator(".map [role=button]")).to_have_count(12)
    expect(page.get_by_role("radio", name="Per 100,000")).to_have_count(0)
    expect(page.locator("main")).not_to_contain_text(re.compile("cases|7-day", re.IGNORECASE))

    go_to(page, "scenarios/")
    page.get_by_label("Choose your province").select_option("")
    published = site.csv("total_forecast.csv").query("model == 'nipa'")["forecast"]
    expect(page.locator(".result")).to_contain_text("a mean of")
    shown = [number(row[-1]) for row in chart_numbers(page).values() if row[-1]]
    assert shown[::-1] == pytest.approx([*published], rel=0.005)


def test_influenza_is_weekly_and_names_the_states(visit, feed):
    site = feed("influenza")
    page = visit(site)
    expect(page.locator("h1")).to_contain_text("hospital admissions in the United States")
    expect(page.locator(".tiles button")).to_have_count(52)
    page.locator(".tiles").get_by_role("button", name="Alabama").click()
    expect(page).to_have_url(site.url + "?region=01")

    admissions = site.csv("cases.csv").set_index(["region", "date"])["cases"]
    numbers = chart_numbers(page)
    assert number(numbers["Week to 7 Jan 2023"][0]) == admissions["01", "2023-01-07"]
    assert next(iter(numbers)) == "Week to 4 Feb 2023"
    slider = page.get_by_role("slider")
    slider.press("ArrowLeft")
    expect(slider).to_have_attribute("aria-valuetext", "31 December 2022")

    go_to(page, "network/")
    expect(page.locator(".ring")).to_contain_text("Alabama")
    assert "Alabama" in (matrix := rows_of(page.locator(".matrix")))
    assert len(matrix) <= 16


def test_one_of_342_municipalities_is_easy_to_find(visit, feed):
    page = visit(feed("municipalities"))
    expect(page.locator(".map [role=button]")).to_have_count(342)
    expect(page.locator(".map [tabindex='0']")).to_have_count(1)
    assert len([one for one in page.requests if "/public/" in one.url]) == 4

    table = page.locator(".standings")
    table.get_by_role("button", name="Show all 342").click()
    expect(table.locator("tbody tr")).to_have_count(342)
    page.get_by_label("Find your municipality").fill("sudwest fryslan")
    expect(table.locator("tbody th")).to_have_text(["Súdwest-Fryslân"])
    table.locator("tbody button").click()
    expect(page.locator(".map [aria-pressed=true]")).to_have_accessible_name(re.compile("^Súdwest"))


@pytest.mark.parametrize("name", ["wastewater", "influenza", "municipalities"])
def test_every_page_holds_up_on_a_dutch_phone(visit, feed, name):
    page = visit(feed(name), locale="nl-NL", **PHONE)
    assert violations(page) == []
    for path in PAGES:
        go_to(page, path)
        expect(page.get_by_role("alert")).to_have_count(0)
        expect(page.locator("main")).not_to_contain_text(re.compile(r"NaN|undefined|\{"))
        assert not overflows(page), path
