"""Things that a user does on the web page."""

import json
from decimal import Decimal
from urllib.parse import quote

from playwright.sync_api import Page, expect

L_SHAPE = {"polygon": [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]], "rhs": "1"}
L_SHAPE_INTEGRAL = 0.21407580268653  # NGSolve 6.2, hp mesh, orders 12 and 14
SQUARE = {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]}


def open_problem(page: Page, url: str, request: dict) -> None:
    page.goto(f"{url}/#{quote(json.dumps(request))}")
    expect(page.locator(".edge").first).to_be_attached()


def wait_for_picture(page: Page) -> None:
    expect(page.locator("#colour-bar")).to_be_visible()
    expect(page.locator("#progress")).to_be_hidden()


def solve(page: Page) -> None:
    page.get_by_role("button", name="Solve").click()
    wait_for_picture(page)


def figure(page: Page, name: str) -> Decimal:
    return Decimal(page.locator(f"#{name} b").inner_text().replace("−", "-"))


def from_module(page: Page, module: str, expression: str, argument: object = None):
    """Evaluates JavaScript in which `m` is one of the page's modules, and `a` the argument."""
    return page.evaluate(
        f"async (a) => {{ const m = await import('./static/{module}'); return {expression}; }}", argument
    )


def pixel(page: Page, x: float, y: float) -> tuple[float, float]:
    """Where a point of the domain is on the screen."""
    left, top = from_module(page, "view.js", "m.toScreen(a)", [x, y])
    box = page.locator("#stage").bounding_box()
    return box["x"] + left, box["y"] + top


def drag(page: Page, start: tuple[float, float], end: tuple[float, float]) -> None:
    start, end = pixel(page, *start), pixel(page, *end)
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def colour_at(page: Page, canvas: str, x: float, y: float) -> list[int]:
    """Red, green, blue and opacity."""
    read = (
        f"[...document.getElementById('{canvas}').getContext('2d').getImageData(...m.toScreen(a), 1, 1).data]"
    )
    return from_module(page, "view.js", f"(await new Promise(requestAnimationFrame), {read})", [x, y])


def paste(page: Page, field: str, text: str) -> None:
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.locator(field).press("ControlOrMeta+a")
    page.locator(field).press("ControlOrMeta+v")
