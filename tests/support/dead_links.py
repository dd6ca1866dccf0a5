"""Lists the Markdown links that lead nowhere, or out of the tree: dead_links.py TOP [PART...]"""
import re
import sys
from pathlib import Path


def without_fences(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page):
    headings = re.findall(r"^#+ +(.*)", without_fences(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    prose = re.sub(r"`[^`]*`", "", without_fences(page))
    found = re.findall(r'\]\(([^)]+)\)|(?:src|href)="([^"]+)"|^\[[^]]+\]: +(\S+)', prose, re.M)
    return [link for link in map("".join, found) if not re.match("[a-z]+:", link)]


def is_alive(top, page, link):
    path, _, anchor = link.partition("#")
    target = (page.parent / path).resolve() if path else page
    if not target.exists() or not target.is_relative_to(top):
        return False
    return not anchor or target.suffix != ".md" or anchor in anchors(target)


top = Path(sys.argv[1]).resolve()
parts = [top / part for part in sys.argv[2:] or ["."]]
pages = [page for part in parts for page in (part.rglob("*.md") if part.is_dir() else [part])]
dead = [f"{page}: {link}" for page in pages for link in links(page)
        if not is_alive(top, page, link)]
sys.exit("\n".join(dead) or 0)
