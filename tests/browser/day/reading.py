"""Figures as they stand on the pages, in the pages' own words."""

TEXT = "const text = (node) => node.innerText.replace(/\\s+/g, ' ').trim();"


def figures(page):
    """The labelled figures across a page."""
    script = "return all.map((each) => [text(each.querySelector('dt')), text(each.querySelector('dd'))]);"
    return dict(page.locator("main dl.figures > div").evaluate_all(f"(all) => {{ {TEXT} {script} }}"))


def table(place, *columns):
    """These columns of the table that has them all, by each row's name, in the rows' order."""
    script = """
      const titles = (table) => [...table.tHead?.rows[0].cells ?? []].map((cell) => cell.textContent.trim());
      const table = tables.find((each) => columns.every((column) => titles(each).includes(column)));
      return [...table.rows].slice(1).map((row) => {
        const cells = [...row.cells].flatMap((cell) => Array(cell.colSpan).fill(cell));
        const name = text(cells[0].querySelector("a") ?? cells[0]);
        return [name, columns.map((column) => text(cells[titles(table).indexOf(column)]))];
      });
    """
    rows = place.locator("table").evaluate_all(f"(tables, columns) => {{ {TEXT} {script} }}", list(columns))
    return {name: tuple(cells) for name, cells in rows}


def blocks(page):
    """An approved 209, by block number."""
    script = "return all.map((each) => [text(each.querySelector('.block-number')), text(each.querySelector('dd'))]);"
    return dict(page.locator(".listing dl > div").evaluate_all(f"(all) => {{ {TEXT} {script} }}"))


def worksheet_lines(page):
    """Each input's count and points."""
    script = (
        "return all.map((row) => [row.id.slice(5), [...row.cells].slice(-2).map((cell) => +text(cell))]);"
    )
    rows = page.get_by_role("region", name="Sections that score").locator("tr[id^=line-]")
    return {key: tuple(line) for key, line in rows.evaluate_all(f"(all) => {{ {TEXT} {script} }}")}


def some(found, wanted):
    """What was found under the keys that are wanted, so that a failure shows them all side by side."""
    return {key: found.get(key) for key in wanted}
