"""Reading a setting's comment, `unit | range | meaning`. One that cannot be read is never passed in silence."""

import re

from madiam.config.ranges import INTERVAL, WORDS
from madiam.errors import InputError

FORM = "Write it as `# unit | range | meaning`, with a range such as [0, 100]."
LIKE_A_RANGE = re.compile(r"[\[(\]]\s*[-+]?(\.?\d[\d.e+-]*|inf)\s*(,|;|\.\.|to\b|\s)\s*[-+]?(\.?\d|inf)|\|.*(\||\d)")


def described(comment: str, key: str, place: str) -> tuple[tuple[str, str, str] | None, str]:
    """The unit, range and meaning, or None for a plain comment; and a warning, if any. `place` is the file and line."""
    unit, allowed, meaning = [*(part.strip() for part in comment.split("|", 2)), "", ""][:3]
    if match := INTERVAL.fullmatch(allowed):
        try:
            in_order = float(match["lower"]) <= float(match["upper"])
        except ValueError:
            in_order = False
        if not in_order:
            raise InputError(f"{place}: the range {allowed} of {key} needs two numbers, the lower one first.")
    if match or allowed in WORDS or allowed.startswith("one of "):
        return (unit, allowed, meaning), ""
    if meaning and allowed.startswith(("[", "(")):
        raise InputError(f"{place}: the comment on {key} has '{allowed}' where a range such as [0, 100] belongs.")
    if LIKE_A_RANGE.search(comment):
        return (
            None,
            f"{place}: the comment on {key} looks like a range but cannot be read, so it checks nothing. {FORM}",
        )
    return None, ""
