"""The NLP's nonlinear blocks. Each is the model at one kind of point in time, differentiated once for all of them."""

import copy
from collections.abc import Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

import casadi as ca

from madiam.control.declaration import Constraint, Expression, Variable
from madiam.control.nlp.symbols import Symbols, column, scales


class Block:
    """Rows of the NLP and a term of its cost, in scaled variables. The rows are equations, then constraints.

    Whatever depends on the context alone is worked out before a solve, by `prepare`, and passed in as constants.
    """

    def __init__(
        self,
        symbols: Symbols,
        algebraics: Sequence[Variable],
        equations: ca.SX,
        constraints: Sequence[Constraint],
        reward: Expression,
        bounded: Sequence[Variable],
        social_reward: Expression = None,
        subjects: Sequence[Variable] = (),
    ) -> None:
        self.symbols, self.constraints, self.equalities = symbols, constraints, equations.numel()
        self.subjects: list[Variable | Constraint] = [*subjects, *constraints]  # what each row is about
        point, sizes = symbols.point(algebraics)
        self.v = ca.SX.sym("v", point.numel())
        social_cost = -symbols.weight * (0.0 if social_reward is None else social_reward)
        terms = column([social_cost, -symbols.weight * reward, equations, *(c.value / c.scale for c in constraints)])
        if len(algebraics) < len(symbols.algebraics):
            terms = symbols.unlifted(terms)
        terms = ca.substitute(terms, point, self.v * sizes)
        self._social_cost, self._probed = terms[0], terms[1:, :]
        self.height = self._probed.numel() - 1

        terms, names, constants = ca.extract_parametric(
            ca.cse(symbols.unprobed(self._probed)), symbols.context, {"extract_trivial": True}
        )
        self.c = column(names)
        self._cost, self._rows = terms[0], terms[1:, :]
        self._constants, self._bounded, model = constants, bounded, symbols.model
        # The variable of each entry of v. None is a held value of the interval before.
        self.slots = [*model.states, *model.controls, *model.helds, *[None] * len(model.helds), *algebraics]

    def with_zeros(self, constants: Sequence[int]) -> "Block":
        """This block where these constants are zero, which takes out the terms that they multiply."""
        zeros = column(self.c[i] for i in constants)
        return self._with_terms(ca.substitute(column([self._cost, self._rows]), zeros, ca.SX.zeros(len(constants))))

    def without_rows(self, is_left_out: Sequence[bool]) -> "Block":
        return self._with_terms(
            column([self._cost, *(0.0 if out else self._rows[i] for i, out in enumerate(is_left_out))])
        )

    def dependencies(self) -> list[tuple[Variable | Constraint | None, Variable | None]]:
        """Each row's subject with each variable in that row. The cost's subject is None."""
        subjects, pattern = [None, *self.subjects], ca.jacobian_sparsity(column([self._cost, self._rows]), self.v)
        return [(subjects[i], self.slots[j]) for i, j in zip(*pattern.get_triplet(), strict=True)]

    def _with_terms(self, terms: ca.SX) -> "Block":
        block = copy.copy(self)
        block.__dict__ = {name: value for name, value in vars(self).items() if not isinstance(value, ca.Function)}
        block._cost, block._rows = terms[0], terms[1:, :]
        return block

    @cached_property
    def cost(self) -> ca.Function:
        return ca.Function("cost", [self.v, self.c], [self._cost])

    @cached_property
    def rows(self) -> ca.Function:
        return ca.Function("rows", [self.v, self.c], [self._rows])

    @cached_property
    def prepare(self) -> ca.Function:
        """The constants; the variables' lower bounds, upper bounds and fences; and the rows' bounds."""
        constraints, zeros, bounded = self.constraints, [0.0] * self.equalities, set(map(id, self._bounded))
        owned = [slot if id(slot) in bounded else None for slot in self.slots]
        bounds = [
            column(v.lower / v.scale if v else -inf for v in owned),
            column(v.upper / v.scale if v else inf for v in owned),
            column(v.fence / v.scale if v else -inf for v in owned),
            column([*zeros, *(c.lower / c.scale for c in constraints)]),
            column([*zeros, *(c.upper / c.scale for c in constraints)]),
        ]
        return ca.Function("prepare", [self.symbols.context], [column(self._constants), *bounds])

    @property
    def defines(self) -> list[Variable | None]:
        """For each row, the variable in whose unit it is. Implicit equations and constraints have their own."""
        implicit = [id(variable) for variable in self.symbols.model.implicits if not variable.is_given]
        return [item if isinstance(item, Variable) and id(item) not in implicit else None for item in self.subjects]

    @cached_property
    def gradient(self) -> ca.Function:
        return ca.Function("gradient", [self.v, self.c], [self.cost_and_gradient(self.v, self.c)[1]])

    @cached_property
    def jacobian(self) -> ca.Function:
        return ca.Function("jacobian", [self.v, self.c], [self.rows_and_jacobian(self.v, self.c)[1]])

    @cached_property
    def cost_and_gradient(self) -> ca.Function:
        """A value and its derivatives share most of their work."""
        return ca.Function("cost_and_gradient", [self.v, self.c], [self._cost, ca.jacobian(self._cost, self.v)])

    @cached_property
    def rows_and_jacobian(self) -> ca.Function:
        results = [self._rows, ca.jacobian(self._rows, self.v)]
        return ca.Function("rows_and_jacobian", [self.v, self.c], results, {"cse": True})

    @cached_property
    def hessian(self) -> ca.Function:
        sigma, lam = ca.SX.sym("sigma"), ca.SX.sym("lam", self.height)
        hessian, _ = ca.hessian(sigma * self._cost + ca.dot(lam, self._rows), self.v)
        return ca.Function("hessian", [self.v, self.c, sigma, lam], [ca.triu(hessian)], {"cse": True})

    @cached_property
    def curvature(self) -> ca.Function:
        """The sum of the cost's absolute second derivatives, each times the sizes of its two variables."""
        sizes, upper = ca.SX.sym("sizes", self.v.numel()), ca.triu(ca.hessian(self._cost, self.v)[0])
        entries = ca.fabs(column(upper.nonzeros()))  # if_else would fill the whole matrix
        finite = ca.SX(upper.sparsity(), ca.if_else(entries < inf, entries, 0)) if upper.nnz() else upper
        return ca.Function("curvature", [self.v, self.c, sizes], [ca.densify(ca.bilin(finite, sizes, sizes))])

    @cached_property
    def marginals(self) -> ca.Function:
        """The derivatives of this point's part of the Lagrangian by the scaled states and by the probes."""
        return self._marginals(self._probed)

    @cached_property
    def social_marginals(self) -> ca.Function:
        """As `marginals`, with welfare in the place of the objective."""
        return self._marginals(ca.vertcat(self._social_cost, self._probed[1:, :]))

    @cached_property
    def social_cost(self) -> ca.Function:
        """Minus this point's part of welfare, and its gradient."""
        cost = self.symbols.unprobed(self._social_cost)
        results = [ca.densify(cost), ca.densify(ca.gradient(cost, self.v))]
        return ca.Function("social_cost", [self.v, self.symbols.context], results)

    def _marginals(self, terms: ca.SX) -> ca.Function:
        symbols, lam = self.symbols, ca.SX.sym("lam", self.height)
        lagrangian = ca.dot(ca.vertcat(1, lam), terms)
        nx = symbols.states.numel()
        derivatives = symbols.unprobed(ca.densify(ca.gradient(lagrangian, column([self.v[:nx], symbols.flows]))))
        return ca.Function(
            "marginals", [self.v, symbols.context, lam], ca.vertsplit(derivatives, [0, nx, derivatives.numel()])
        )


class Blocks(NamedTuple):
    """Rows that give states lack their linear part, which the layout adds."""

    start: Block  # of each interval; difference equations have no other
    inner: Block  # each collocation point
    end: Block  # of the horizon


def build_blocks(symbols: Symbols) -> Blocks:
    model = symbols.model
    always = [constraint for constraint in model.constraints if constraint.at == "always"]
    at_end = [constraint for constraint in model.constraints if constraint.at == "end"]
    # These have rows at every node, with bounds in their own year alone.
    dated = [constraint for constraint in model.constraints if constraint.at not in ("always", "end")]
    motion = column(state.equation for state in model.states) / scales(model.states)
    implicit = column(variable.equation for variable in model.implicits)
    lifted = column((variable.equation - variable.symbol) / variable.scale for variable in model.lifteds)
    held = column(variable.equation - variable.symbol for variable in model.helds)
    early, nothing = symbols.start_algebraics, column([])
    chosen = [*model.controls, *model.helds]
    if model.grid.discrete:
        equations = column([motion, held, implicit, lifted])
        start = Block(
            symbols,
            early,
            equations,
            always + dated,
            model.reward,
            model.variables,
            model.social_reward,
            [*model.states, *model.helds, *symbols.algebraics],
        )
        inner = Block(symbols, early, nothing, [], 0.0, [])
    else:
        start = Block(
            symbols, early, column([held, implicit]), dated, 0.0, [*chosen, *early], None, [*model.helds, *early]
        )
        equations = column([symbols.length * motion, implicit, lifted])
        bounded = [*model.states, *symbols.algebraics]
        inner = Block(
            symbols, symbols.algebraics, equations, always, model.reward, bounded, model.social_reward, bounded
        )
    return Blocks(start, inner, Block(symbols, early, nothing, at_end, model.terminal_reward, model.states))
