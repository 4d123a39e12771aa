"""What a hand-typed annotation says about a seizure, if anything."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache


class Meaning(Enum):
    ONSET = auto()
    DOUBTFUL_ONSET = auto()
    SUGGESTION = auto()
    END = auto()
    BARE_END = auto()
    """A lone `end` or `over`, which may be about something else."""
    LEFT_END = auto()
    RIGHT_END = auto()


# English, German, French, Dutch, Spanish and Italian, without accents.
_VOCABULARY = {
    "seizure": "sz szr seiz seizure seizures anfall anfalls crise crisi crisis aanval "
    "anfallsmuster",
    "ictal": "ictal electrographic electrical electroclinical electrique subclinical "
    "subklinischer infraclinique",
    "eeg": "eeg ieeg seeg ecog",
    "onset": "onset ueo eec",
    "start": "start starts started begin begins beginning beginn anfang debut inicio inizio",
    "on": "on",
    "offset": "offset ofset",
    "end": "end ends ended ending over ende fin fine einde",
    "stop": "stop stops stopped off termination terminates terminated cessation ceased "
    "finished done resolves resolved",
    "left": "l left links gauche",
    "right": "r right rechts droite",
    "doubt": "poss possible possibly probable probably likely maybe suspected questionable "
    "fraglich fraglicher verdacht",
    "button": "pb button pushbutton alarm bouton taste patiententaste",
    "event": "event",
    "detector": "detect detected detection detector",
    "clinical": "clinical clinically clin clinique klin klinisch klinischer klinisches",
    "sign": "aura jerk jerks jerking twitching tonic clonic automatisms movement movements",
    "veto": "no not non kein keine pas false test post pre inter postictal preictal interictal "
    "sleep stim stimulus calibration impedance "
    "stimulation artifact artefact min minute minutes sec seconds spread spreads rec recording "
    "zone",
    "filler": "z definite clear unequivocal first earliest typical focal the a de la du des "
    "der di van here at in from nr number temporal frontal parietal occipital mesial hippocampal",
}
_ROLES = {word: role for role, words in _VOCABULARY.items() for word in words.split()}
_BOUNDS = {"onset", "start", "on", "offset", "end", "stop"}
_CUT_AT = 20
_LONGEST = 200

# Nearly all of a long file's annotations fail this test, which spares them the rest.
_WORTH_READING = re.compile(
    r"s[zei]{1,3}[zu]|sz|ns|s[en]+t|of|end|over|ueo|eec|anf|cris|aanv|ict|ele|fin|ein"
    r"|pb|utton|outon|aste|larm|event"
)
# These describe a seizure, in words that would otherwise rule one out.
_ASIDE = re.compile(
    r"\b(?:no|without|w/o|before|ohne|keine?|sans) (?:\w+ )?[ck]lin.*"
    r"|\b(?:in|from|during|out of) sleep\b",
    re.IGNORECASE,
)
_SPREAD = re.compile(r"(\bonset\b.*?)\bspread.*", re.IGNORECASE)
_WORD = re.compile(r"[a-z]+[0-9]*")


def meaning_of(text: str) -> Meaning | None:
    if len(text) > _LONGEST or not _WORTH_READING.search(text.lower()):
        return None
    roles = _roles(text)
    said = set(roles)
    if "veto" in said or not roles:
        return None
    if "clinical" in said:
        # It tells that there was a seizure, though not when the EEG changed.
        return Meaning.SUGGESTION if "seizure" in said and not said & _BOUNDS else None
    if "sign" in said and not said & {"seizure", "ictal", "eeg"} and "contact" not in said:
        return None
    if "button" in said or {"detector", "seizure"} <= said or {"event", "patient"} <= said:
        return Meaning.SUGGESTION
    if {"event", "seizure"} <= said:
        # `SZ EVENT # (EEG SZ)` is set by someone who saw it in the EEG, but not always at onset.
        by_eeg = "eeg" in said and not said & {"offset", "end", "stop"}
        return Meaning.DOUBTFUL_ONSET if by_eeg else Meaning.SUGGESTION
    doubtful = "doubt" in said or "?" in text
    if said & {"offset", "end", "stop"} and not said & {"onset", "start"}:
        return _ending(roles)
    meaning = _beginning(roles)
    return Meaning.DOUBTFUL_ONSET if doubtful and meaning is Meaning.ONSET else meaning


def ending_on_its_side(onset: str) -> Meaning | None:
    """The one-sided end that closes a seizure whose onset names just that side."""
    return _sided_end(set(_roles(onset)))


def _sided_end(said: set[str]) -> Meaning | None:
    if len(said & {"left", "right"}) != 1:
        return None
    return Meaning.LEFT_END if "left" in said else Meaning.RIGHT_END


def _ending(roles: list[str]) -> Meaning | None:
    said = set(roles)
    # What follows `offset` describes it: `offset with attenuation`.
    leading = set(roles[: roles.index("offset")]) if "offset" in said else said
    about_seizure = bool(said & {"seizure", "ictal"})
    if leading & {"unknown", "contact", "sign"} and not (about_seizure and len(roles) <= 4):
        return None
    if sided := _sided_end(said):
        return sided
    if about_seizure or "offset" in said:
        return Meaning.END
    return Meaning.BARE_END if "end" in said else None


def _beginning(roles: list[str]) -> Meaning | None:
    said = set(roles)
    about_seizure = bool(said & {"seizure", "ictal"})
    if "onset" in said:
        place = roles.index("onset")
        of_something_else = "unknown" in roles[:place] or roles[place + 1 : place + 2] == ["of"]
        return Meaning.ONSET if about_seizure or not of_something_else else None
    if about_seizure and ("start" in said or roles[-1] == "on"):
        return Meaning.ONSET if roles.count("unknown") <= 2 else None
    if "seizure" in said:
        if not said & {"unknown", "sign"}:
            return Meaning.ONSET
        # A longer sentence is somebody's remark.
        return Meaning.SUGGESTION if len(roles) <= 3 else None
    return None


def _roles(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", _SPREAD.sub(r"\1", _ASIDE.sub("", text)))
    ascii_only = unicodedata.normalize("NFKD", spaced).encode("ascii", "ignore").decode()
    words = _WORD.findall(ascii_only.lower())
    roles = [role for word in words for role in _roles_of_word(word)]
    if len(text) == _CUT_AT and roles[-1:] == ["unknown"] and text.lower().endswith(words[-1]):
        roles[-1] = _role_of_stump(words[-1])
    return [role for role in roles if role != "filler"]


def _role_of_stump(stump: str) -> str:
    """For the last word of a text that was cut short."""
    whole = ("onset", "offset", "end", "start", "seizure", "clinical", "electrographic")
    fitting = [word for word in whole if word.startswith(stump)]
    return _ROLES[fitting[0]] if len(fitting) == 1 else "unknown"


@lru_cache(maxsize=4096)
def _roles_of_word(word: str) -> tuple[str, ...]:
    letters = word.rstrip("0123456789")
    if letters in ("of", "patient"):
        return (letters,)
    role = _ROLES.get(letters)
    if letters != word:
        return (role,) if role == "seizure" or role in _BOUNDS else ("contact",)
    if role:
        return (role,)
    for cut in range(2, len(word) - 1):  # `szonset`, `Anfallsende`
        if _ROLES.get(word[:cut]) == "seizure" and _ROLES.get(word[cut:]) in {*_BOUNDS, "detector"}:
            return "seizure", _ROLES[word[cut:]]
    return (_misspellings().get(word, "unknown"),)


@lru_cache(maxsize=1)
def _misspellings() -> dict[str, str]:
    """Words one slip of the fingers away from those that matter most."""
    slips: dict[str, str] = {}
    for word in ("onset", "offset", "seizure", "anfall", "clinical", "electrographic"):
        for at in range(len(word)):
            head, tail = word[:at], word[at:]
            near = [head + tail[1:], head + tail[0] + tail, head + tail[1::-1] + tail[2:]]
            # In a short word a wrong or extra letter makes another word: `inset`, `Unfall`.
            if len(word) > 6:
                letters = "abcdefghijklmnopqrstuvwxyz"
                near += [head + letter + tail[skip:] for letter in letters for skip in (0, 1)]
            slips |= dict.fromkeys(near, _ROLES[word])
    return slips
