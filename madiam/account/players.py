"""The evidence for an equilibrium of several players, and whether its club would hold together."""

from math import inf

import numpy as np
import pandas as pd

from madiam.control.analysis.replies import best_reply, lone_reply, totals
from madiam.control.problem import Solution
from madiam.game import ALONE, Game
from madiam.model import Model
from madiam.record.formatting import listed
from madiam.record.record import Check, Column, Findings

MOST_GAIN = 1e-9  # of the size of a player's payoff
MOST_NAMED = 3


def game_findings(game: Model, solution: Solution) -> Findings:
    if not isinstance(game, Game) or game.cooperate or solution.status != "optimal":
        return Findings()
    game.refuse_hidden_cooperation()
    findings = Findings(checks={"deviation_gain": deviation_check(game, solution)})
    return findings + _stability(game, solution) if game.club else findings


def deviation_check(game: Game, solution: Solution) -> Check:
    """Each player, and the club as one, solves its own problem again from a new start."""
    label = "The largest relative gain of a player who solves again alone"
    if (after := _payoffs_of_replies(game, solution)) is None:
        return Check(label, inf, MOST_GAIN, "That solve failed, so this equilibrium is not proven.")
    before, size = totals(game, game.weighted_payoffs, solution, solution.iterate.x)
    names = pd.Index(["The club" if name in game.club else name for name in game.players])
    sums = pd.DataFrame({"gain": after - before, "size": size}).groupby(names).sum()
    # A player who stays out of the game has no size of its own.
    gains = sums["gain"] / np.maximum(sums["size"], 1e-2 * sums["size"].max())
    advice = f"{gains.idxmax()} has a better plan, so this is no equilibrium."
    return Check(label, max(float(gains.max()), 0.0), MOST_GAIN, advice if gains.max() > MOST_GAIN else "")


def _payoffs_of_replies(game: Game, solution: Solution) -> np.ndarray | None:
    """Where each player has its own copy of the common stocks, one solve gives every reply."""
    if not game.aggregative:
        reply = best_reply(solution)
        return None if reply is None else totals(game, game.weighted_payoffs, solution, reply)[0]
    owners, is_member, payoffs = game.control_owners(), np.isin(game.players, game.club), np.zeros(len(game.players))
    sides = [*np.eye(len(game.players), dtype=bool)[~is_member], *([is_member] if game.club else [])]
    for is_alone in sides:
        values = {ALONE.format(name): 1.0 for name in np.array(game.players)[is_alone]}
        if (reply := lone_reply(solution, values, np.asarray(owners[is_alone].any(axis=0)))) is None:
            return None
        payoffs[is_alone] = totals(game, game.weighted_payoffs, solution, reply)[0][is_alone]
    return payoffs


def _stability(game: Game, solution: Solution) -> Findings:
    findings, table = Findings(), game.changes_of_side(solution)
    titles, would, is_member = table["player"].map(game.titles), table["would_change"], table["is_member"]
    if unknown := titles[table["after_changing_sides"].isna()].tolist():
        findings.warnings.append(
            f"It is not known whether {listed(unknown, MOST_NAMED)} would gain by changing sides: no equilibrium was "
            "found for that."
        )
    leave, join = (titles[would & side].tolist() for side in (is_member, ~is_member))
    verdict = "is not stable" if would.any() else "may be stable" if unknown else "is stable"
    findings.answer.append(
        f"The club {verdict}: {listed(leave, MOST_NAMED) or 'no member'} would gain by leaving it, and "
        f"{listed(join, MOST_NAMED) or 'no outsider'} would gain by joining."
    )
    findings.add_figure("members_who_would_leave", len(leave), Column("Members who would gain by leaving", "1"))
    findings.add_figure("outsiders_who_would_join", len(join), Column("Outsiders who would gain by joining", "1"))
    if titles.tolist() != game.players:
        table.insert(1, "name", titles)
    meaning = game.standing_label
    unit = "" if meaning.unit == "1" else f" ({meaning.unit})"
    findings.tables["club"] = table
    findings.table_titles["club"] = f"{meaning.label}{unit}: now, and if that player alone left or joined the club"
    return findings
