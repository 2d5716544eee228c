"""The pictures in the README."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.support.browsing import press, sign_in
from tests.support.processes import Processes


def side_by_side(pdf, folder, target):
    subprocess.run(["pdftoppm", "-r", "64", "-png", "-", folder / "page"], input=pdf, check=True)
    pages = [Image.open(path) for path in sorted(folder.glob("page-*.png"))]
    pages = pages[:4]
    width, height = pages[0].size
    sheet = Image.new("RGB", ((width + 10) * len(pages) + 10, height + 20), "#d9dee3")
    for index, page in enumerate(pages):
        sheet.paste(page, (10 + index * (width + 10), 10))
    sheet.save(target, optimize=True)


def main(images):
    with (
        tempfile.TemporaryDirectory() as folder,
        Processes(Path(folder)) as processes,
        sync_playwright() as playwright,
    ):
        demo = processes.start("demo", "--port", "0")
        url, browser = demo.url, playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1500, "height": 940})
        sign_in(page, url, "technician", demo.expect(r"Password: (\S+)"))
        page.get_by_role("link", name="Sputter gauge").click()
        page.wait_for_load_state("networkidle")
        page.screenshot(path=images / "worksheet.png")
        page.goto(f"{url}/certificates?q=coater+2")
        page.locator("tbody a").first.click()
        with page.expect_download() as download:
            press(page, "Download PDF")
        side_by_side(Path(download.value.path()).read_bytes(), Path(folder), images / "certificate.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
