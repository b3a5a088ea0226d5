"""A function of one point in time, evaluated at all points together.

CasADi's `map` interprets the function's instructions again for each point. Here each instruction runs once, on a vector
over the points. The operations and their order are the same, so the numbers are too, in a fifth to a tenth of the time.
"""

import casadi as ca

LEAST_POINTS = 80  # for fewer, as in the regional models, building the vectors' graph takes longer than it saves


def vectorised(function: ca.Function, count: int) -> ca.Function:
    """As `function.map(count)`, but each argument and result is dense, with a column of nonzeros for each point."""
    arguments = [ca.MX.sym(function.name_in(i), function.nnz_in(i), count) for i in range(function.n_in())]
    operations = [function.instruction_id(k) for k in range(function.n_instructions())]
    if count < LEAST_POINTS or ca.OP_CALL in operations:  # a call, as of a user's interpolant, takes one point
        results = function.map(count).call(arguments)
        results = [ca.sparsity_cast(one, ca.Sparsity.dense(one.nnz() // count, count)) for one in results]
    else:
        results = _interpreted(function, operations, arguments, count)
    return ca.Function(function.name(), arguments, results)


def _interpreted(function: ca.Function, operations: list[int], arguments: list[ca.MX], count: int) -> list[ca.MX]:
    entries, zeros = [ca.horzsplit(argument.T) for argument in arguments], ca.MX(ca.DM.zeros(count))
    results = [[zeros] * function.nnz_out(i) for i in range(function.n_out())]
    work: dict[int, ca.MX] = {}
    for k, operation in enumerate(operations):
        sources, target = function.instruction_input(k), function.instruction_output(k)
        if operation == ca.OP_OUTPUT:
            results[target[0]][target[1]] = ca.densify(work[sources[0]] + zeros)
        elif operation == ca.OP_INPUT:
            work[target[0]] = entries[sources[0]][sources[1]]
        elif operation == ca.OP_CONST:
            work[target[0]] = ca.MX(function.instruction_constant(k))
        elif len(sources) == 1:
            work[target[0]] = ca.MX.unary(operation, work[sources[0]])
        else:
            work[target[0]] = ca.MX.binary(operation, work[sources[0]], work[sources[1]])
    return [ca.horzcat(*columns).T if columns else ca.MX(0, count) for columns in results]
