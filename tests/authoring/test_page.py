"""The HTML page, in a real browser."""

import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        program = next(filter(None, map(shutil.which, ["chromium", "google-chrome"])), None)
        try:
            launched = playwright.chromium.launch(executable_path=program)
        except api.Error as error:
            pytest.skip(f"there is no browser: {error.message.splitlines()[0]}")
        yield launched
        launched.close()


@pytest.fixture
def show(browser, cli, tmp_path):
    """Open the page of some inputs. It must raise no error and fetch nothing."""
    page, troubles, target = browser.new_page(), [], tmp_path / "trees.html"
    page.on("pageerror", troubles.append)
    page.on("console", troubles.append)
    page.on("request", lambda request: request.url == target.as_uri() or troubles.append(request))

    def open_page(grammar, *inputs):
        cli("tree", "-g", grammar, *inputs, "-o", target)
        page.goto(target.as_uri())
        return page

    yield open_page
    page.close()
    assert troubles == []


def test_pick_a_text_and_click_a_node(show):
    page = show("tutorial", "NP [HEAD:bicycle, def:yes, number:sg]", "NP [HEAD:unicorn]")
    page.get_by_role("option", name="la bicyclette").click()
    assert page.locator(".word").all_text_contents() == ["la", "bicyclette"]
    page.locator(".node", has_text="Nominal").click()
    assert page.locator(".inherited dd").all_text_contents() == ["bicycle", "sg"]
    assert page.locator(".synthesized dd").all_text_contents() == ["f", "sg"]
    assert page.locator(".place").inner_text() == "tutorial.rules:26"
    assert page.locator("pre").inner_text().startswith("Nominal → noun {\n  [mod:NIL];")
    page.locator("#inputs").select_option(index=1)
    assert page.locator("h1").inner_text() == "This input has no text."


def test_thousands_of_texts_scroll_and_filter(show, write_grammar, ten_words):
    rules = "S → x w w w { ↓1 = []; ↓2 = []; ↓3 = []; ↓4 = []; }"
    page = show(write_grammar(rules, ten_words + "a x; b x; c x;"), "S []")
    assert page.locator("#count").inner_text() == "3,000 texts"
    assert page.locator(".row").count() < 50
    page.locator("#texts").evaluate("list => { list.scrollTop = list.scrollHeight; }")
    page.get_by_role("option", name="c 9 9 9").click()
    page.locator("#texts").press("ArrowUp")
    assert page.locator("h1").inner_text() == "c 9 9 8"
    page.locator("#filter").fill("b 1 2 3")
    assert page.locator("#count").inner_text() == "6 of 3,000 texts"


def test_derivations_and_empty_phrases_can_be_switched(show, write_grammar):
    rules = "S → A|B E { ↓1 = []; ↓2 = []; } A → w { ↓1 = []; } B → w { ↓1 = []; } E → { }"
    page = show(write_grammar(rules, "a w;"), "S []")
    assert page.locator(".node").all_text_contents() == ["S", "A", "E", "wa"]
    page.get_by_role("button", name="2").click()
    page.get_by_role("button", name="Empty phrases").click()
    assert page.locator(".node").all_text_contents() == ["S", "B", "wa"]


def test_markup_in_a_grammar_stays_text(show, write_grammar):
    word = "</script><img src=x onerror=alert(1)><!-- /*DATA*/"
    folder = write_grammar(f'S → w {{ ↓1 = [a:"{word}"]; }}', f'"{word}" w;')
    page = show(folder, f'S [b:"{word}"]')
    assert page.locator("h1").inner_text() == word
    assert all(word in page.locator(part).inner_text() for part in ("pre", ".inherited", "#input"))
    assert page.locator("img").count() == 0
