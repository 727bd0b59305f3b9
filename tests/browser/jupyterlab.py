"""JupyterLab, driven with a student's keys and clicks."""

import re

from playwright.sync_api import expect

PATIENCE = 240_000

# The lowest contrast ratio (WCAG) of any text in an element against what lies behind it.
CONTRAST = """element => {
  const pen = new OffscreenCanvas(1, 1).getContext('2d', {willReadFrequently: true});
  const luminance = colours => {
    for (const each of ['white', ...colours]) { pen.fillStyle = each; pen.fillRect(0, 0, 1, 1); }
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map(v => v / 255)
      .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const ratios = [], texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    if (!texts.currentNode.data.trim()) continue;
    const owner = texts.currentNode.parentElement, behind = [];
    for (let e = owner; e; e = e.parentElement) behind.unshift(getComputedStyle(e).backgroundColor);
    const ratio = luminance([...behind, getComputedStyle(owner).color]) / luminance(behind);
    ratios.push(Math.max(ratio, 1 / ratio));
  }
  return ratios.length ? Math.min(...ratios) : 0;
}"""


def shows(locator, text):
    expect(locator).to_contain_text(text, timeout=PATIENCE)


class Notebook:
    """The notebook in the front tab. Cells are known by their position."""

    def __init__(self, page):
        self.page = page
        self.cells = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-Cell")
        shows(page.locator("#jp-main-statusbar"), "| Idle")

    def output(self, index):
        return self.cells.nth(index).locator(".jp-OutputArea")

    def select(self, index):
        self.cells.nth(index).scroll_into_view_if_needed()
        self.cells.nth(index).locator(".jp-InputPrompt").click()
        expect(self.cells.nth(index)).to_have_class(re.compile("jp-mod-active"), timeout=PATIENCE)

    def run(self, index):
        """Run a cell, and wait until it has a new number."""
        prompt = self.cells.nth(index).locator(".jp-InputPrompt")
        self.select(index)
        before = prompt.text_content()
        self.page.keyboard.press("Control+Enter")
        shows(prompt, re.compile(rf"^(?!{re.escape(before)}$)\[\d+\]" if before else r"\[\d+\]"))
        return self.output(index)

    def run_above(self, index):
        self.select(index)
        choose(self.page, "Run", "Run All Above Selected Cell")

    def type(self, index, source):
        self.select(index)
        self.cells.nth(index).locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(source)

    def add_below(self, index, source):
        count = self.cells.count()
        self.select(index)
        self.page.keyboard.press("b")
        expect(self.cells).to_have_count(count + 1, timeout=PATIENCE)
        self.type(index + 1, source)


def choose(page, menu, *items):
    page.locator(".lm-MenuBar-item").get_by_text(menu, exact=True).click()
    for item in items:
        page.locator(".lm-Menu-item").get_by_text(item, exact=True).click()
