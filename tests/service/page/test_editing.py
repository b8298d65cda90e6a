"""Setting up a problem on the page, in a real browser against a real server."""

import json

import pytest
from playwright.sync_api import expect

from tests.support.page import (
    L_SHAPE,
    SQUARE,
    drag,
    figure,
    from_module,
    open_problem,
    paste,
    pixel,
    solve,
    wait_for_picture,
)


def request_of(page):
    return from_module(page, "state.js", "m.state.request")


def set_edge(page, point, kind, value):
    page.mouse.click(*pixel(page, *point))
    page.locator("#edge-kind").select_option(kind)
    page.locator("#edge-value").fill(value)
    page.get_by_role("button", name="Apply").click()


def test_clicked_edges_set_conditions_and_the_address_restores_them(page, server):
    open_problem(page, server.url, {"polygon": SQUARE["polygon"][::-1]})
    set_edge(page, (0.5, 0), "neumann", "0")
    set_edge(page, (0.5, 1), "neumann", "0")
    set_edge(page, (1, 0.5), "dirichlet", "3")
    solve(page)
    assert [float(figure(page, name)) for name in ("energy", "flux-2")] == pytest.approx([9, 3])  # u = 3x

    request = request_of(page)
    page.reload()
    expect(page.locator(".edge.neumann")).to_have_count(2)
    assert request_of(page) == request


def test_the_edges_of_an_angle_are_numbered_as_the_service_numbers_them(page, server):
    open_problem(page, server.url, {"angle": "2*pi", "exact": "y", "degree": 2, "level": 3})
    set_edge(page, (0.5, -0.015), "dirichlet", "y")  # the slit's lower face
    set_edge(page, (0, -1), "dirichlet", "y")
    solve(page)
    assert [float(figure(page, f"flux-{index}")) for index in (0, 1)] == pytest.approx([1, -2], abs=1e-4)


def test_dragging_an_angle_and_a_vertex(page, server):
    open_problem(page, server.url, {"angle": "270deg"})
    drag(page, (0, -1), (-0.8, 0.8))
    expect(page.locator("#angle")).to_have_value("135deg")
    page.get_by_label("Polygon", exact=True).check()
    expect(page.locator(".handle")).to_have_count(4)
    drag(page, (1, 1), (0.5, 0.8))
    assert request_of(page)["polygon"] == [[0, 0], [1, 0], [0.5, 0.8], [-1, 1]]


def test_drawing_an_outline_with_a_floating_hole(page, server):
    open_problem(page, server.url, {**L_SHAPE, "rhs": "2"})
    for button, size in (("Draw outline", 0.8), ("Add hole", 0.4)):
        page.get_by_role("button", name=button).click()
        for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]:
            page.mouse.click(*pixel(page, size * x, size * y))
    expect(page.locator(".edge")).to_have_count(8)
    set_edge(page, (0.4, 0), "flux", "1.28")
    solve(page)
    # The square tube's torsion constant (NGSolve 6.2, hp mesh), which grows as the fourth power of its size.
    assert float(figure(page, "energy")) == pytest.approx(2.066104703705582 * 0.8**4, rel=1e-5)


def test_pasting_each_form_of_outline(page, server):
    ring, hole = [[0, 0], [2.5, 0], [0, 2], [0, 0]], [[0.2, 0.2], [0.4, 0.2], [0.2, 0.4], [0.2, 0.2]]
    open_problem(page, server.url, {**SQUARE, "boundary": [{"edges": [3], "neumann": 0}]})
    for text, expected in [
        (
            "POLYGON ((0 0, 2.5 0, 0 2, 0 0), (0.2 0.2, .4 0.2, 0.2 0.4, 0.2 0.2))",
            {"polygon": ring, "holes": [hole]},
        ),
        ("x\ty\n0\t0\n2,5\t0\n\n0\t2\n", {"polygon": ring[:3]}),
        (
            json.dumps({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [ring]}}),
            {"polygon": ring},
        ),
        ("y,x\n0,0\n0,2.5\n2,0", {"polygon": ring[:3]}),
    ]:
        paste(page, "#polygon", text)
        assert request_of(page) == expected


def test_an_error_appears_beside_its_field(page, server):
    open_problem(page, server.url, {**SQUARE, "boundary": [{"edges": [1], "neumann": "0"}]})
    for field, wrong, cause in [
        ("rhs", "sinn(x)", "sinn"),
        ("boundary-0", "1 +", "1 +"),
        ("tolerance", "5", "between 0 and 1"),
        ("polygon", "[[0, 0], [1, 1], [1, 0], [0, 1]]", "(0.5, 0.5)"),
        ("polygon", "0;0\n1,500;0\n1;1", "line 2"),
    ]:
        control = page.locator(f"#{field}")
        right = control.input_value()
        control.fill(wrong)
        page.get_by_role("button", name="Solve").click()
        expect(page.locator(f"#{field}-fault")).to_contain_text(cause)
        expect(control).to_be_focused()
        expect(control).to_have_value(wrong)
        control.fill(right)
        expect(page.locator("#problem .fault")).to_have_count(0)


def test_a_damaged_address_says_so(page, server):
    page.goto(f"{server.url}/#%7B%22polygon%22:%5B%5B0,")
    expect(page.locator("#general-fault")).to_contain_text("no readable problem")


def test_by_keyboard_alone(page, server):
    def tab_to(selector):
        for _ in range(80):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}.")

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    open_problem(page, server.url, SQUARE)
    tab_to("[data-draw=outline]")
    press("Enter", "Space", *["ArrowRight"] * 5, "Space", *["ArrowUp"] * 5, "Space", "Enter")
    expect(page.locator(".edge")).to_have_count(3)
    tab_to(".edge")
    press("ArrowRight", "Enter", "n", "Tab", "1", "Enter")
    expect(page.get_by_role("button", name="Edge 1: Neumann")).to_be_focused()
    tab_to("#rhs")
    press("1", "Enter")
    wait_for_picture(page)
    (_, _), (_, bottom), (_, top) = request_of(page)["polygon"]
    assert float(figure(page, "flux-0")) == pytest.approx(top - bottom)


def test_a_narrow_screen_needs_no_sideways_scrolling(page, server):
    page.set_viewport_size({"width": 340, "height": 700})
    open_problem(page, server.url, L_SHAPE)
    solve(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    assert page.locator("#stage").bounding_box()["width"] > 300
