"""Reading a setting's comment, `unit | range | meaning`. A comment that cannot be read is never passed in silence."""

import re
from typing import Any

from madiam.compat import FREE_RANGE_PHRASES, RANGE_PHRASES
from madiam.config.ranges import ALTERNATIVES, INTERVAL, WORDS
from madiam.errors import InputError

FORM = "Write it as `# unit | range | meaning`, with a range such as [0, 100]."
LIKE_A_RANGE = re.compile(r"[\[(\]]\s*[-+]?(\.?\d[\d.e+-]*|inf)\s*(,|;|\.\.|to\b|\s)\s*[-+]?(\.?\d|inf)|\|.*(\||\d)")


def described(comment: str, key: str, place: str, is_shipped: bool) -> dict[str, Any]:
    """The fields of an `Entry` that a comment gives. A plain comment gives none. `place` is the file and line."""
    unit, allowed, meaning = [*(part.strip() for part in comment.split("|", 2)), "", ""][:3]
    alternatives: tuple[str, ...] = ()
    while (split := allowed.rpartition(" or "))[0] and split[2].strip() in ALTERNATIVES:
        allowed, alternatives = split[0].strip(), (split[2].strip(), *alternatives)
    if not (alternatives or is_shipped):
        phrases = FREE_RANGE_PHRASES if allowed == "free" else RANGE_PHRASES
        alternatives = tuple(token for phrase, token in phrases.items() if phrase in meaning)
    if match := INTERVAL.fullmatch(allowed):
        try:
            in_order = float(match["lower"]) <= float(match["upper"])
        except ValueError:
            in_order = False
        if not in_order:
            raise InputError(f"{place}: the range {allowed} of {key} needs two numbers, the lower one first.")
    if match or allowed in WORDS or allowed.startswith("one of "):
        return {"unit": unit, "allowed": allowed, "meaning": meaning, "alternatives": alternatives}
    if meaning and allowed.startswith(("[", "(")):
        raise InputError(f"{place}: the comment on {key} has '{allowed}' where a range such as [0, 100] belongs.")
    if LIKE_A_RANGE.search(comment):
        return {
            "warning": f"{place}: the comment on {key} looks like a range but cannot be read, so it checks nothing. "
            f"{FORM}"
        }
    return {}
