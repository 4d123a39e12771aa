"""Surgical outcomes, read as people write them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

RULE = "Seizure-free means Engel I, ILAE 1 or 2, or words that say so."


class Outcome(StrEnum):
    FREE = "seizure-free"
    NOT_FREE = "not seizure-free"
    NO_SURGERY = "no surgery"
    UNKNOWN = "unknown"
    AMBIGUOUS = "ambiguous"


class Reading(NamedTuple):
    outcome: Outcome
    note: str = ""
    """It quotes the table, so it is not for exports."""


_NOTHING = {"", "-", "?", "n/a", "#n/a", "na", "n.a.", "nan", "null", "unknown", "pending"}
_FREE = r"(seizure|sz) ?free(dom)?"
_PHRASES = {
    Outcome.FREE: rf"(completely )?{_FREE}|sf|free of (disabling )?seizures|no seizures|"
    r"seizure and aura free|success(ful)?|anfallsfrei",
    Outcome.NOT_FREE: rf"(not|non|no) ?{_FREE}|nsf|fail(ed|ure)?|unsuccessful|"
    r"(seizure )?(recurrence|relapse)|(persistent|persisting|recurrent|ongoing) seizures|"
    r"seizures (persist|recur|continue)(ed|red|d)?|nicht anfallsfrei",
    Outcome.NO_SURGERY: r"no (resection|surgery|operation)|not (resected|operated)",
}
_FILLER = re.compile(r"\b(the|patient|was|is|(after|post) (surgery|resection)|outcome|surgical)\b")
_HEDGE = re.compile(r"\b(almost|nearly|but|then|until|initially|or|except|not|no|never)\b")
_CLASS = re.compile(
    r"(?P<scale>engel|ilae)?(?:'s)? ?(?:class|score|grade)? ?"
    r"(?P<number>iv|vi|v|i{1,3}|[1-6])(?:[.,]0+)? ?(?P<letter>[a-d])?"
)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6}
_ENGEL_LETTERS = {1: "abcd", 2: "abcd", 3: "ab", 4: "abc"}
_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0", "1,0"), Outcome.FREE),
    **dict.fromkeys(("no", "n", "false", "0", "0.0", "0,0"), Outcome.NOT_FREE),
}
_ABOUT_OUTCOME = re.compile(r"engel|ilae|outcome|^(seizure|sz)_?free")
_ABOUT_TIME = re.compile(r"date|time|duration|follow|month|year|days|since|note|comment")


def is_outcome_column(column: str) -> bool:
    """`engel_1_year` is one; `engel_follow_up_years` is not. Columns are named by `column_key`."""
    dated = re.search(r"[0-9]|last|latest", column)
    return bool(_ABOUT_OUTCOME.search(column) and (dated or not _ABOUT_TIME.search(column)))


def read_outcome(
    cells: Iterable[tuple[str, str]], levels: Mapping[str, Mapping[str, str]]
) -> Reading:
    """From all of a patient's (column, text), and the meanings that a sidecar gives to codes.

    Cells that can be read must agree. One that cannot counts only if there is no other.
    """
    read = {
        f"'{text}' in {column}": _read_cell(column, _plain(text), levels.get(column, {}))
        for column, text in cells
        if _plain(text) not in _NOTHING
    }
    vague = (Outcome.AMBIGUOUS, Outcome.UNKNOWN)
    clear = {quote: outcome for quote, outcome in read.items() if outcome not in vague}
    if len(set(clear.values())) == 1:
        return Reading(next(iter(clear.values())))
    if clear:
        return Reading(Outcome.AMBIGUOUS, f"The outcomes disagree: {', '.join(clear)}.")
    if unclear := [quote for quote, outcome in read.items() if outcome is Outcome.AMBIGUOUS]:
        return Reading(
            Outcome.AMBIGUOUS,
            f"The outcome is ambiguous: {', '.join(unclear)}. Write it like 'Engel IA', 'ILAE 3', "
            "'seizure free' or 'no surgery'.",
        )
    return Reading(Outcome.UNKNOWN)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _read_cell(column: str, text: str, levels: Mapping[str, str]) -> Outcome:
    scales = [scale for scale in ("engel", "ilae") if scale in column]
    scale = scales[0] if len(scales) == 1 else ""
    meanings = {_code(code): _plain(meaning) for code, meaning in levels.items()}
    if meaning := meanings.get(_code(text)):
        # On a named scale the class decides, however the sidecar words it.
        if scale and (outcome := _read_class(text, scale)):
            return outcome
        return _read_meaning(meaning, scale)
    if re.match(r"(seizure|sz)_?free", column) and text in _YES_NO:
        return _YES_NO[text]
    return _agreed({_read_part(part, scale) for part in _parts(text)})


def _code(text: str) -> str:
    return re.sub(r"(?<=[0-9])[.,]0+$", "", _plain(text))


def _read_meaning(meaning: str, scale: str) -> Outcome:
    """A description may hold more words than a cell, if none of them qualifies the rest."""
    if meaning in _NOTHING:
        return Outcome.UNKNOWN
    parts = {part: _read_part(part, scale) for part in _parts(meaning)}
    return _agreed({found for part, found in parts.items() if found or _HEDGE.search(part)})


def _agreed(found: set[Outcome | None]) -> Outcome:
    return (found.pop() if len(found) == 1 else None) or Outcome.AMBIGUOUS


def _parts(text: str) -> list[str]:
    text = re.sub(r"(engel|ilae|class|score)\s*[:=]", r"\1 ", text)
    parts = re.split(r"[();:=/]|[,.](?![0-9])|\s[-–]\s", text)
    return [part.strip() for part in parts if part.strip()]


def _read_part(part: str, scale: str) -> Outcome | None:
    # A leading minus stays, since -1 is a common code for no value.
    words = " ".join(_FILLER.sub(" ", re.sub(r"(?<=.)[-–‐_]", " ", part)).split())
    for outcome, phrases in _PHRASES.items():
        if re.fullmatch(f"(?:{phrases})( surgery)?", words):
            return outcome
    return _read_class(words, scale)


def _read_class(text: str, scale: str) -> Outcome | None:
    if not (match := _CLASS.fullmatch(text)):
        return None
    roman, letter = match["number"] in _ROMAN, match["letter"] or ""
    number = _ROMAN[match["number"]] if roman else int(match["number"])
    # Only Engel's classes go by Roman numerals or letters, but for ILAE 1a, which is alike.
    scale = match["scale"] or scale or ("engel" if roman or letter else "")
    if scale == "engel" and number in _ENGEL_LETTERS and letter in _ENGEL_LETTERS[number]:
        return Outcome.FREE if number == 1 else Outcome.NOT_FREE
    if scale == "ilae" and (not letter or (number, letter) == (1, "a")):
        return Outcome.FREE if number <= 2 else Outcome.NOT_FREE
    return None
