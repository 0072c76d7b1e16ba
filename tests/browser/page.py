"""The page as a person uses it: gestures, and what can be read off it afterwards."""

import json
from urllib.parse import quote, unquote

from selenium.common.exceptions import StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.ui import Select, WebDriverWait

PATIENCE = 30

SETTLED = """
    const text = (selector) => document.querySelector(selector)?.textContent;
    const rows = document.querySelector("#sheet-status")?.dataset.rows ?? "";
    const ends = rows.replaceAll(",", "").match(/(\\d+)–(\\d+)/)?.slice(1) ?? [];
    const drawn = (row) => text(`.ag-center-cols-container [row-index="${row - 1}"]`) !== undefined;
    const busy = document.body.dataset.busy?.split(" ").some((what) => !later.includes(what));
    const elsewhere = document.querySelector("#home:not([hidden]), #explore[hidden]");
    // The grid keeps the row that has the focus, however far from the screen it is.
    const loading = [...document.querySelectorAll(".ag-row.loading")].some(
        (row) => !(Math.abs(row.getAttribute("row-index") - ends[0]) > 60));
    const settled = !busy && (elsewhere || rows && ends.every(drawn) && !loading);
"""

_AWAITED = """
    const loading = [...document.querySelectorAll(".ag-row.loading")];
    const rows = document.querySelector("#sheet-status")?.dataset.rows;
    return [document.body.dataset.busy, rows, loading.map((row) => row.getAttribute("row-index"))];
"""

_ROWS = """
    const names = Object.fromEntries([...document.querySelectorAll(".ag-header-cell")].map(
        (cell) => [cell.getAttribute("col-id"), cell.querySelector(".header-name")?.textContent]));
    const [first, last] = document.querySelector("#sheet-status").dataset.rows
        .replaceAll(",", "").match(/\\d+/g)?.map(Number) ?? [1, 0];
    return Array.from({length: last - first + 1}, (_, offset) => Object.fromEntries(
        [...document.querySelectorAll(`[row-index="${first - 1 + offset}"] ${arguments[0]}`)].map(
            (cell) => [names[cell.getAttribute("col-id")] ?? "#", cell.textContent])));
"""

_GROUPS = """
    return [...document.querySelectorAll(".group")].map((group) => ({
        label: group.querySelector(".group-label").textContent,
        rows: Number(group.querySelector(".group-rows").textContent.replaceAll(",", "")),
        span: group.querySelector(".group-span").textContent,
        results: [...group.querySelectorAll(".result")].map((result) => result.textContent),
        in_view: group.hasAttribute("aria-current"),
    }));
"""


class Page:
    def __init__(self, driver, address, size=(1366, 768)):
        self.driver, self.address = driver, address.rstrip("/")
        self.resize(*size)

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, view=None):
        self.driver.get(self.address + (f"/#view={quote(json.dumps(view))}" if view else "/"))
        return self.settle()

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def until(self, condition):
        ignored = [StaleElementReferenceException]
        return WebDriverWait(self.driver, PATIENCE, 0.02, ignored).until(lambda _: condition())

    def expect(self, read, wanted):
        try:
            self.until(lambda: read() == wanted)
        except TimeoutException:
            assert read() == wanted

    def settle(self):
        """Until nothing is awaited and the visible rows are drawn, two frames running."""
        script = f"""
            const done = arguments[0], later = [];
            const look = (calm) => {{
                {SETTLED}
                if (settled && calm) done();
                else requestAnimationFrame(() => look(settled));
            }};
            requestAnimationFrame(() => look(false));
        """
        try:
            self.driver.execute_async_script(script)
        except TimeoutException:
            raise AssertionError(f"The page did not settle: {self.run(_AWAITED)}") from None
        return self

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def one(self, selector, text=None):
        """The first match, or the first with this text."""
        script = """
            const [selector, text] = arguments;
            return [...document.querySelectorAll(selector)].find(
                (found) => text === null || found.textContent === text);
        """
        return self.until(lambda: self.run(script, selector, text))

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return [text.replace("\N{NO-BREAK SPACE}", " ") for text in self.run(script, selector)]

    def click(self, target, text=None, holding=None):
        element = self.one(target, text) if isinstance(target, str) else target
        if holding:
            self.pointer().key_down(holding).click(element).key_up(holding).perform()
        else:
            element.click()
        return self.settle()

    def choose(self, label):
        return self.click(".menu:popover-open .menu-label", label)

    def pointer(self):
        return ActionChains(self.driver, duration=0)

    def drag(self, element, right):
        moves = self.pointer().click_and_hold(element)
        for _ in range(4):
            moves.move_by_offset(right // 4, 0)
        moves.release().perform()
        return self.settle()

    def press(self, *keys, holding=None):
        actions = self.pointer()
        if holding:
            actions.key_down(holding).send_keys(*keys).key_up(holding).perform()
        else:
            actions.send_keys(*keys).perform()
        return self.settle()

    def type(self, selector, text):
        box = self.one(selector)
        self.until(box.is_displayed)
        box.send_keys(Keys.CONTROL, "a")
        box.send_keys(Keys.BACKSPACE, text)
        return self.settle()

    def select(self, selector, label):
        Select(self.one(selector)).select_by_visible_text(label)
        return self.settle()

    def hover(self, element):
        self.pointer().move_to_element(element).perform()
        return self.settle()

    def carry(self, handle, card=None, target=None):
        """Drags to a target of a block, counted from 0, or to the blank canvas. It holds on."""
        self.run("arguments[0].scrollIntoView({block: 'nearest'})", handle)
        self.pointer().click_and_hold(handle).move_by_offset(0, -12).perform()
        canvas = self.settle().one("#rich-canvas")
        if card is None:
            corner = canvas.rect["width"] // 2 - 30, canvas.rect["height"] // 2 - 30
            self.pointer().move_to_element_with_offset(canvas, *corner).perform()
            return self.settle()
        self.hover(self.one(".bar")).hover(self.all(".block-card")[card])
        return self.hover(self.one(".target-chip", target))

    def let_go(self):
        self.pointer().release().perform()
        return self.settle()

    def drop(self, field, card=None, target=None):
        return self.carry(self.one(".field-row .pill", field), card, target).let_go()

    def view(self):
        return json.loads(unquote(self.run("return location.hash").removeprefix("#view=")))

    def wheel_origin(self):
        return ScrollOrigin.from_element(self.one(".ag-body-viewport"))

    def requests(self):
        return self.run("return performance.getEntriesByType('resource').map((r) => r.name)")

    def clipboard(self):
        grant = {"origin": self.address, "permissions": ["clipboardReadWrite"]}
        self.driver.execute_cdp_cmd("Browser.grantPermissions", grant)
        return self.driver.execute_async_script("navigator.clipboard.readText().then(arguments[0])")

    def download_to(self, folder):
        allowed = {"behavior": "allow", "downloadPath": str(folder)}
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", allowed)

    def notice(self):
        return self.one(".notice").text

    def rows(self, cells=".ag-cell"):
        """The visible rows as text by column name, with the row number under `#`."""
        return self.run(_ROWS, cells)

    def top_row(self):
        """The grid adds a row before its cells."""
        return int(self.until(lambda: self.rows()[0].get("#")).replace(",", ""))

    def headers(self):
        names = self.all(".header-name")
        return [name.get_attribute("textContent") for name in sorted(names, key=_left)]

    def header(self, name, part):
        return self.within(self.one(".header-name", name), ".ag-header-cell", part)

    def cell(self, row, name):
        column = self.header(name, ".header").find_element("xpath", "ancestor::*[@col-id]")
        return self.one(f'[row-index="{row - 1}"] [col-id="{column.get_attribute("col-id")}"]')

    def within(self, element, outer, part):
        script = "return arguments[0].closest(arguments[1]).querySelector(arguments[2])"
        return self.run(script, element, outer, part)

    def groups(self):
        return self.run(_GROUPS)

    def labels(self):
        return [group["label"] for group in self.groups()]

    def group(self, label, part=".group-jump"):
        element = self.within(self.one(".group-label", label), ".group", part)
        self.run("arguments[0].scrollIntoView({block: 'center', inline: 'nearest'})", element)
        self.settle()
        return element

    def group_by(self, name, button=".by-column"):
        return self.click(button).type(".menu input", name + Keys.ENTER)

    def fill_summary(self, function, **fields):
        Select(self.one("#summary-function")).select_by_value(function)
        for name, value in fields.items():
            if name in ("column", "of"):
                self.until(self.one(f"#summary-{name}").is_displayed)
                self.one(f"#summary-{name} option", value).click()
            else:
                self.type(f"#summary-{name}", value)
        if "column" in fields and function in ("SUM", "AVERAGE", "MAX"):
            # A function that the form proposed follows the column, so it is chosen once more.
            self.until(lambda: not self.all("#form [data-dash-is-loading]"))
            Select(self.settle().one("#summary-function")).select_by_value(function)

    def submit(self, form):
        self.click(f"#{form}-submit")
        self.until(lambda: not self.all("#form[open]"))
        return self.settle()

    def add_summary(self, function, **fields):
        self.click(".add-summary").fill_summary(function, **fields)
        return self.submit("summary")


def _left(element):
    return element.rect["x"]
