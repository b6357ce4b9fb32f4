"""Checks that each relative link of the Markdown pages leads to a file, and to a heading if it names one.

Usage: links.py PAGE...
Links to other sites are left alone, so that the check needs no network.
"""
import re
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

from snippets import BLOCK

CODE = re.compile(r"`[^`\n]*`")
HEADING = re.compile(r"^#+ (.*)$", re.MULTILINE)
LINK = re.compile(r"]\(([^)\s]+)\)")


def prose(page):
    """The page's text with its code blocks blanked, and its lines where they were."""
    return BLOCK.sub(lambda block: "\n" * block[0].count("\n"), page.read_text())


def anchors(page):
    """GitHub's names for the headings: lower case, no punctuation, and a number on each repeat."""
    names = Counter(re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in HEADING.findall(prose(page)))
    return {f"{name}-{repeat}" if repeat else name for name, count in names.items() for repeat in range(count)}


def fault(page, link):
    url = urlsplit(link)
    if url.scheme:
        return None
    target = page.parent / unquote(url.path) if url.path else page
    if not target.exists():
        return "no such file"
    if url.fragment and target.suffix == ".md" and url.fragment not in anchors(target):
        return "no such heading"
    return None


def main(*names):
    links = [(page, number, link)
             for page in map(Path, names)
             for number, line in enumerate(prose(page).splitlines(), 1)
             for link in LINK.findall(CODE.sub("", line))]
    broken = [f"{page}:{number}: {link}: {why}" for page, number, link in links if (why := fault(page, link))]
    print(*broken, f"{len(broken)} of {len(links)} links are broken", sep="\n")
    sys.exit(1 if broken or not links else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
