"""The evidence for an equilibrium of several players, and whether its club would hold together."""

from math import inf

import numpy as np
import pandas as pd

from madiam.control.analysis.replies import best_reply, totals
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.game import MEMBER, Game
from madiam.model import Model
from madiam.record.record import Check, Column, Findings

MOST_GAIN = 1e-9  # of the size of a player's payoff
INDIFFERENT = 1e-6  # of the largest standing; the rounds settle no closer


def game_findings(game: Model, solution: Solution) -> Findings:
    if not isinstance(game, Game) or game.cooperate or solution.status != "optimal":
        return Findings()
    game.refuse_hidden_cooperation()
    findings = Findings(checks={"deviation_gain": deviation_check(game, solution)})
    return findings + _stability(game, solution) if game.club else findings


def deviation_check(game: Game, solution: Solution) -> Check:
    """The players' problems share no variable, so one solve from a new start is each player's own."""
    label = "The largest relative gain of a player who solves again alone"
    if (reply := best_reply(solution)) is None:
        return Check(label, inf, MOST_GAIN, "That solve failed, so this equilibrium is not proven.")
    (before, size), (after, _) = (totals(game, game.weighted_payoffs, solution, w) for w in (solution.iterate.x, reply))
    names = pd.Index(["The club" if name in game.club else name for name in game.players])
    sums = pd.DataFrame({"gain": after - before, "size": size}).groupby(names).sum()
    # A player who stays out of the game has no size of its own.
    gains = sums["gain"] / np.maximum(sums["size"], 1e-2 * sums["size"].max())
    advice = f"{gains.idxmax()} has a better plan, so this is no equilibrium."
    return Check(label, max(float(gains.max()), 0.0), MOST_GAIN, advice if gains.max() > MOST_GAIN else "")


def _stability(game: Game, solution: Solution) -> Findings:
    """Each player in turn changes sides, and all play the new equilibrium."""
    findings, now = Findings(), game.standing(solution)
    is_member, changed = np.isin(game.players, game.club), np.full(len(now), np.nan)
    for i, name in enumerate(game.players):
        try:
            other = solution.problem.solve(solution.values | {MEMBER.format(name): float(not is_member[i])}, solution)
            changed[i] = game.standing(other)[i]
        except SolveError as error:
            findings.warnings.append(f"It is not known whether {name} would gain by changing sides. {error}")
    would = changed - now > INDIFFERENT * np.abs(now).max()
    leave, join = (np.array(game.players)[would & side].tolist() for side in (is_member, ~is_member))
    verdict = "is not stable" if would.any() else "may be stable" if findings.warnings else "is stable"
    findings.answer.append(
        f"The club {verdict}: {', '.join(leave) or 'no member'} would gain by leaving it, and "
        f"{', '.join(join) or 'no outsider'} would gain by joining."
    )
    findings.add_figure("members_who_would_leave", len(leave), Column("Members who would gain by leaving", "1"))
    findings.add_figure("outsiders_who_would_join", len(join), Column("Outsiders who would gain by joining", "1"))
    columns = {"is_member": is_member, "now": now, "after_changing_sides": changed, "would_change": would}
    findings.tables["club"] = pd.DataFrame({"player": game.players} | columns)
    meaning = game.standing_label
    unit = "" if meaning.unit == "1" else f" ({meaning.unit})"
    findings.table_titles["club"] = f"{meaning.label}{unit}: now, and if that player alone left or joined the club"
    return findings
