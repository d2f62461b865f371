"""Figures as they stand on the pages, in the pages' own words."""

TABLE = """(tables, columns) => {
  const titles = (table) => [...table.tHead?.rows[0].cells ?? []].map((cell) => cell.textContent.trim());
  const table = tables.find((each) => columns.every((column) => titles(each).includes(column)));
  return [...table.rows].slice(1).map((row) => {
    const cells = [...row.cells].flatMap((cell) => Array(cell.colSpan).fill(cell));
    const chosen = columns.map((column) => cells[titles(table).indexOf(column)]);
    return [cells[0].querySelector("a") ?? cells[0], ...chosen].map((cell) => cell.innerText);
  });
}"""


def _plain(texts):
    return [" ".join(text.split()) for text in texts]


def _terms(listing, term):
    terms, values = (_plain(listing.locator(part).all_inner_texts()) for part in (term, "dd"))
    return dict(zip(terms, values, strict=True))


def figures(page):
    """The labelled figures across a page."""
    return _terms(page.locator("main dl.figures"), "dt")


def blocks(page):
    """An approved 209, by block number."""
    return _terms(page.locator(".listing"), ".block-number")


def table(place, *columns):
    """These columns of the table that has them all, by each row's name, in the rows' order."""
    rows = map(_plain, place.locator("table").evaluate_all(TABLE, list(columns)))
    return {name: tuple(cells) for name, *cells in rows}


def worksheet_lines(page):
    """Each input's count and points."""
    rows = page.get_by_role("region", name="Sections that score").locator("tr[id^=line-]")
    found = rows.evaluate_all(
        "(rows) => rows.map((row) => [row.id, ...[...row.cells].map((cell) => cell.innerText)])"
    )
    return {key.removeprefix("line-"): (int(count), int(points)) for key, *_, count, points in found}


def some(found, wanted):
    """What was found under the keys that are wanted, so that a failure shows them all side by side."""
    return {key: found.get(key) for key in wanted}
