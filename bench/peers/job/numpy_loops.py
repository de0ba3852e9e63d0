"""The inner loops in NumPy: in place, on arrays that fit the cache."""
import numpy as np

CHUNKS = {"iid": 512, "yearly": 2048, "continuous": 4096}  # paths drawn together
SLICE = 512  # paths summed together


def columns(a, b):
    return np.einsum("ij,ij->j", a, b)


def moment_sums(values, centre):
    out = np.empty((7, values.shape[1]))
    for first in range(0, values.shape[1], SLICE):
        part = slice(first, first + SLICE)
        d = values[:, part] - centre
        square = d * d
        total, squares = d.sum(axis=0), square.sum(axis=0)
        pairs = 2 * total - d[0] - d[-1], 2 * squares - square[0] - square[-1], columns(d[1:], d[:-1])
        out[:, part] = total, squares, columns(square, d), columns(square, square), *pairs
    return out


def running_sum(values):
    """Row by row, which is several times as fast as cumsum down the first axis."""
    out = np.empty(values.shape)
    out[0] = values[0]
    for year in range(1, len(values)):
        np.add(out[year - 1], values[year], out=out[year])
    return out


def window_sums(log_price, centre, outcomes, horizons):
    out = np.empty((len(outcomes), len(horizons), 5, log_price.shape[1]))
    totals = [running_sum(outcome) for outcome in outcomes]
    for first in range(0, log_price.shape[1], SLICE):
        part = slice(first, first + SLICE)
        x = log_price[:, part] - centre
        all_x, all_xx = x.sum(axis=0), columns(x, x)
        for j, h in enumerate(horizons):
            sum_x, sum_xx = all_x - x[-h:].sum(axis=0), all_xx - columns(x[-h:], x[-h:])
            for i, total in enumerate(totals):
                y = total[h:, part] - total[:-h, part]
                sum_y = (total[-h:, part] - total[:h, part]).sum(axis=0)
                out[i, j, :, part] = sum_x, sum_y, sum_xx, columns(x[:-h], y), columns(y, y)
    return out


def look_up(table, cells_per_unit, x):
    return table.take((x * cells_per_unit).astype(np.intp), mode="clip")


def chain_moves(state, uniforms, cumulative):
    """For each year and path, state × outcomes + outcome. Outcomes 0 and 1 are normal, and the rest are disasters."""
    outcomes = cumulative.shape[1]
    low, normal = cumulative[:, 0].copy(), cumulative[:, 1].copy()
    moves = np.empty(uniforms.shape, np.intp)
    for year, u in enumerate(uniforms):
        outcome = (u >= low.take(state)).astype(np.intp)
        hit = np.flatnonzero(u >= normal.take(state))
        outcome[hit] = cumulative[0].searchsorted(u[hit], side="right")
        np.add(state * outcomes, outcome, out=moves[year])
        outcome[hit] = 2
        state = outcome
    return moves


def square_root_year(x, normals, mean0, mean1, half_variance0, half_variance1, yields, cells_per_unit):
    """QE steps, whose quadratic branch is the only one reached. Returns the last state, and the sums of it and its yield."""
    total, income = np.zeros(x.size), np.zeros(x.size)
    for z in normals:
        m = mean0 + mean1 * x
        q = m * m
        q -= half_variance0 + half_variance1 * x
        np.sqrt(q, out=q)
        m -= q
        x = np.sqrt(m, out=m)
        x *= z
        x += np.sqrt(q, out=q)
        x *= x
        total += x
        income += look_up(yields, cells_per_unit, x)
    return x, total, income


def peak_year(depth, normals, exponentials, mean, sd, yields, cells_per_unit):
    """Exact steps below the running maximum, in units of sd. Returns the last depth, the growth and the summed yield."""
    income, depth = np.zeros(depth.size), depth / sd
    normals += mean / sd
    for move, top in zip(normals, exponentials):
        top += top
        top += move * move
        np.sqrt(top, out=top)
        top += move
        top *= 0.5
        np.maximum(depth, top, out=depth)
        depth -= move
        income += look_up(yields, cells_per_unit * sd, depth)
    return depth * sd, sd * normals.sum(axis=0), income
