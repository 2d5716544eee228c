"""Looks for the awkward text in each kind of output, with a parser that is not Gaugebook's."""

import base64
import csv
import io
import re
import subprocess
from urllib.parse import unquote

import openpyxl
from icalendar import Calendar
from lxml import etree, html

from tests.support.awkward_text import MARK, MISREADINGS, TEXT


class Proofreader:
    def __init__(self):
        self.faults, self.showing = set(), set()

    def answer(self, place, answer):
        self.require(answer.status_code < 500, place, "it fails")
        if disposition := answer.headers.get("content-disposition"):
            self.file_name(place, disposition)
        for sign, read in {
            "html": self.page,
            "pdf": self.pdf,
            "spreadsheetml": self.xlsx,
            "/xml": self.xml,
            "csv": self.csv,
            "calendar": self.calendar,
        }.items():
            if sign in answer.headers.get("content-type", "") and answer.content:
                read(place, answer.content)

    def require(self, holds, place, fault):
        if not holds:
            self.faults.add(f"{place}: {fault}")

    def texts(self, kind, place, texts):
        text = re.sub(r"\s", "", "|".join(texts)).lower()
        for sign, fault in MISREADINGS.items():
            self.require(sign.lower() not in text, place, fault)
        if TEXT[:30].lower() in text:
            self.showing.add(kind)

    def tree(self, kind, place, root):
        self.require(not root.xpath("//*[local-name() = 'x-y']"), place, "its tag became an element")
        self.texts(kind, place, root.xpath("//text() | //@*"))

    def page(self, place, content):
        root = html.fromstring(content)
        self.tree("page", place, root)
        for source in root.xpath("//img[starts-with(@src, 'data:image/svg')]/@src"):
            picture = etree.fromstring(base64.b64decode(source.partition(",")[2]))
            self.tree("svg", place, picture)
        for picture in root.xpath("//svg"):
            self.tree("svg", place, html.fromstring(html.tostring(picture)))

    def xml(self, place, content):
        self.tree("xml", place, etree.fromstring(content))

    def pdf(self, place, content):
        text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=content, capture_output=True, check=True)
        self.texts("pdf", place, [text.stdout.decode()])

    def csv(self, place, content):
        rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
        cells = [cell for row in rows for cell in row]
        self.require(len({len(row) for row in rows}) == 1, place, "it broke a row")
        self.require(not any(cell.startswith("=") for cell in cells), place, "it became a formula")
        self.texts("csv", place, cells)

    def xlsx(self, place, content):
        cells = [cell for row in openpyxl.load_workbook(io.BytesIO(content)).active for cell in row]
        self.require(all(cell.data_type != "f" for cell in cells), place, "it became a formula")
        self.texts("xlsx", place, [str(cell.value) for cell in cells])

    def calendar(self, place, content):
        for event in Calendar.from_ical(content).walk("VEVENT"):
            self.require(not event.errors and "BCC" not in event and "URL" in event, place, "it broke a line")
            self.texts("calendar", place, [event["summary"]])

    def mail(self, message):
        place = f"The e-mail to {message['To']}"
        self.require(not {"Bcc", "X-Y"} & set(message), place, "it became a header")
        self.require(len(message["From"].addresses) == 1, place, "it became a sender")
        self.texts("mail", place, [message["Subject"], message["From"].addresses[0].display_name])
        self.texts("mail", place, [message.get_content()])

    def file_name(self, place, disposition):
        found = re.fullmatch(
            r"attachment; filename=\"([ !#-~]*)\"; filename\*=UTF-8''([\w%.~-]*)", disposition
        )
        names = [found[1], unquote(found[2])] if found else ["/"]
        self.require(not re.search(r"[/\\\r\n]", "".join(names)), place, "it left the file's name")
        if MARK in names[0]:
            self.showing.add("file name")
