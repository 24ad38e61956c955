"""The clause list and the vectors, and whether they cover each other."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from .files import BadInput, read_text

CHIPS = ("lc74794", "lc74776", "lc74787")
GUESS = "guess"
NOT_MODELLED = "not-modelled"
GRADES = ("stated", "inferred", GUESS, NOT_MODELLED)
COLUMNS = ["clause", "chips", "grade", "section", "rule"]


@dataclass(frozen=True)
class Clause:
    name: str
    chips: list[str]
    grade: str
    section: str
    rule: str
    line: int


@dataclass(frozen=True)
class Job:
    """One vector on one chip."""

    path: Path
    vector: str
    chip: str
    clauses: list[str]  # those with an expectation on this chip
    pictured: bool
    digest: str

    @property
    def name(self) -> str:
        return f"{self.vector} on {self.chip}"


def read_clauses(path: Path) -> dict[str, Clause]:
    lines = read_text(path).splitlines()
    if not lines or lines[0].split("\t") != COLUMNS:
        raise BadInput(f"{path}:1: expected the heading {', '.join(COLUMNS)}, with tabs between")
    clauses: dict[str, Clause] = {}
    for number, line in enumerate(lines[1:], 2):
        if not line.strip():
            continue
        where = f"{path}:{number}"
        cells = [cell.strip() for cell in line.split("\t")]
        if len(cells) != len(COLUMNS) or not all(cells):
            raise BadInput(f"{where}: expected {len(COLUMNS)} filled columns, with tabs between")
        name, chips, grade, section, rule = cells
        if name in clauses:
            raise BadInput(f"{where}: clause {name} is already on line {clauses[name].line}")
        if grade not in GRADES:
            raise BadInput(f"{where}: the grade is one of {', '.join(GRADES)}, not '{grade}'")
        clauses[name] = Clause(
            name, known_chips(chips.split(), where), grade, section, rule, number
        )
    return clauses


def known_chips(names: list[str], where: str) -> list[str]:
    if not names or not set(names) <= set(CHIPS):
        raise BadInput(f"{where}: expected chips among {', '.join(CHIPS)}")
    return list(dict.fromkeys(names))


def statements(text: str) -> list[tuple[int, list[str]]]:
    """Enough of the format to follow chips and clauses. osdsim checks the rest."""
    lines = (re.findall(r"[^\s,;]+", line.partition("#")[0]) for line in text.split("\n"))
    return [(number, words) for number, words in enumerate(lines, 1) if words]


def for_chip(words: list[str], chip: str) -> list[str]:
    """The statement without its `on` prefix, or nothing if that leaves the chip out."""
    if words[0].lower() != "on":
        return words
    end = next((i for i, word in enumerate(words) if i and word.lower() not in CHIPS), len(words))
    return words[end:] if chip in map(str.lower, words[1:end]) else []


def read_vector(path: Path, vector: str, clauses: dict[str, Clause]) -> list[Job]:
    text = read_text(path)
    lines = statements(text)
    chips = [CHIPS[0]]
    for number, words in lines:
        if words[0].lower() == "chip":
            chips = known_chips([word.lower() for word in words[1:]], f"{path}:{number}")
    digest = hashlib.sha256(text.encode()).hexdigest()
    jobs = []
    for chip in chips:
        current: Clause | None = None
        proved: dict[str, None] = {}
        shows = False
        for number, line in lines:
            words = for_chip(line, chip)
            start = [word.lower() for word in words[:2]]
            if start[:1] == ["clause"]:
                name = " ".join(words[1:])
                current = clauses.get(name)
                if not current or current.grade == NOT_MODELLED:
                    raise BadInput(f"{path}:{number}: unknown clause '{name}'")
            shows |= start == ["expect", "shows"]
            checks = start[:1] == ["expect"] or start in (["wait", "dav"], ["wait", "pin"])
            if checks and current:
                if chip not in current.chips:
                    raise BadInput(
                        f"{path}:{number}: clause {current.name} does not apply to the {chip}"
                    )
                proved[current.name] = None
        jobs.append(Job(path, vector, chip, list(proved), shows and chip == chips[0], digest))
    return jobs


def read_jobs(places: list[Path], suite: Path, clauses: dict[str, Clause]) -> list[Job]:
    """A place is a file or a folder, from here or from the suite's folder."""
    found: dict[str, Path] = {}
    for place in places:
        path = next((p for p in (place, suite / place) if p.exists()), place)
        paths = sorted(path.rglob("*.vec")) if path.is_dir() else [path]
        paths = [p for p in paths if p.resolve().parent != suite.resolve() / "fpga"]  # the flow's
        if not paths:
            raise BadInput(f"{path}: no .vec file here")
        for path in paths:
            inside = path.resolve().is_relative_to(suite.resolve())
            found[str(path.resolve().relative_to(suite.resolve()) if inside else path)] = path
    return [job for name in sorted(found) for job in read_vector(found[name], name, clauses)]


def check_coverage(path: Path, clauses: dict[str, Clause], jobs: list[Job]) -> None:
    covered = {(name, job.chip) for job in jobs for name in job.clauses}
    gaps = [
        f"{path}:{clause.line}: clause {clause.name} has no vector on the {chip}"
        for clause in clauses.values()
        for chip in clause.chips
        if clause.grade != NOT_MODELLED and (clause.name, chip) not in covered
    ]
    if gaps:
        raise BadInput("\n".join(gaps))
