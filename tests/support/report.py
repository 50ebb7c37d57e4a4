"""A report, made by the command and read as a browser would read it."""

import base64
from collections import defaultdict
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from tests.support.cli import volcp

LAST_DAY = "2020-08-11"


def shocked_prices(names, shocked, days=160):
    """Prices that move 1% a day, except that the `shocked` ones swing by 9% on each of the last three days."""
    returns = np.random.default_rng(3).normal(0, 0.01, (days, len(names)))
    for name in shocked:
        returns[-3:, names.index(name)] = (0.09, -0.09, 0.09)
    return pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), pd.bdate_range(end=LAST_DAY, periods=days), names)


def write_wide(path, prices):
    path.parent.mkdir(exist_ok=True)
    prices.to_csv(path, index_label="Date")
    return path


def report(*words):
    result = volcp("report", *words)
    assert result.code == 0, result.err
    return Page(result.out)


class Page(HTMLParser):
    """Its words, table rows and pictures are kept by the id of their section."""

    def __init__(self, html):
        super().__init__()
        self.html = html
        self.tags = []
        self.rows = defaultdict(list)
        self.pictures = defaultdict(list)
        self._words = defaultdict(str)
        self._section = "header"
        self._is_in_cell = False
        self.feed(html)

    def text(self, section):
        return " ".join(self._words[section].split())

    def table(self, section):
        return [[" ".join(cell.split()) for cell in row] for row in self.rows[section] if row]

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        self.tags.append((tag, attributes))
        if tag == "section":
            self._section = attributes["id"]
        elif tag == "tr":
            self.rows[self._section].append([])
        elif tag == "td":
            self.rows[self._section][-1].append("")
            self._is_in_cell = True
        elif address := attributes.get("src") or attributes.get("srcset"):
            self.pictures[self._section].append(ElementTree.fromstring(base64.b64decode(address.partition(",")[2])))

    def handle_endtag(self, tag):
        if tag == "td":
            self._is_in_cell = False

    def handle_data(self, data):
        self._words[self._section] += data
        if self._is_in_cell:
            self.rows[self._section][-1][-1] += data


def words_in(picture):
    return [element.text for element in picture.iter("{http://www.w3.org/2000/svg}text")]
