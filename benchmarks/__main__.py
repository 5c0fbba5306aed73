"""Every benchmark, one after the other, with its figures written into docs/benchmarks.md.

Run it on a machine that is doing nothing else.
"""

import argparse
import io
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from fnmatch import fnmatch
from pathlib import Path

from benchmarks import answers, fronts, imports, operations, pages, papers, teams
from benchmarks.markdown import fill_in
from benchmarks.search import against_peers, cases, contest, plot, scale, tables

PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"
Parts = dict[str, str]  # Markdown, by the name of its place on the page


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, action="append", help="run just this; repeatable")
    parser.add_argument("--cases", type=Path, metavar="DIR", help="more workspaces, and their marks.csv")
    parser.add_argument("--peers-on", action="append", metavar="PATTERN", help="by default, every case")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for section in options.only or SECTIONS:
        print(f"Measuring {section}…", file=sys.stderr)
        for name, text in SECTIONS[section](options).items():
            print(text, end="\n\n", flush=True)
            fill_in(PAGE, name, text)


def _cases(options: argparse.Namespace) -> list[cases.Case]:
    return cases.generated() + (cases.in_folder(options.cases) if options.cases else [])


def _search(options: argparse.Namespace) -> Parts:
    contests = [contest(case, options.seed, []) for case in _cases(options)]
    return {"scores": tables.scores(contests), "tidiness": tables.tidiness(contests), "scale": scale.growth()}


def _peers(options: argparse.Namespace) -> Parts:
    patterns = options.peers_on or ["*"]
    chosen = [case for case in _cases(options) if any(fnmatch(case.name, each) for each in patterns)]
    contests = list(against_peers(chosen, options.seed))
    first = [each for each in contests if each.seed == options.seed]
    plot.draw(first, PAGE.parent / "images" / "score-against-time.svg")
    return {"peers": tables.against_peers(contests)}


def _printed(measure: Callable[[], object]) -> str:
    with redirect_stdout(io.StringIO()) as output:
        measure()
    return output.getvalue()


SECTIONS: dict[str, Callable[[argparse.Namespace], Parts]] = {
    "search": _search,
    "peers": _peers,
    "teams": lambda options: {"teams": teams.main(options.cases, options.seed)},
    "fronts": lambda options: {"fronts": _printed(lambda: fronts.main(options.cases))},
    "papers": lambda options: {"papers": _printed(lambda: papers.main(options.cases))},
    "answers": lambda _: {"answers": _printed(answers.main)},
    "imports": lambda _: {"imports": _printed(imports.main)},
    "pages": lambda _: {"pages": _printed(pages.main)},
    "operations": lambda _: {"operations": _printed(operations.main)},
}

if __name__ == "__main__":
    main()
