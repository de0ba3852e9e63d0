"""The loops of numpy_loops.py in Numba, with paths innermost so that they vectorise.

Draws and exponentials stay with NumPy, whose bulk ziggurat and SIMD exp beat Numba's scalar ones.
"""
from math import sqrt

import numba
import numpy as np

CHUNKS = {"iid": 512, "yearly": 512, "continuous": 1024}
jit = numba.njit(fastmath=True, error_model="numpy")


@jit
def moment_sums(values, centre):
    years, n = values.shape
    out = np.zeros((7, n))
    first, second, third, fourth, lagged = out[0], out[1], out[2], out[3], out[6]
    for year in range(years):
        now = values[year]
        for i in range(n):
            d = now[i] - centre
            square = d * d
            first[i] += d
            second[i] += square
            third[i] += square * d
            fourth[i] += square * square
        if year > 0:
            before = values[year - 1]
            for i in range(n):
                lagged[i] += (now[i] - centre) * (before[i] - centre)
    for i in range(n):
        a, b = values[0, i] - centre, values[-1, i] - centre
        out[4, i], out[5, i] = 2 * first[i] - a - b, 2 * second[i] - a * a - b * b
    return out


@jit
def window_sums(log_price, centre, outcomes, horizons):
    years, n = log_price.shape
    out = np.zeros((len(outcomes), len(horizons), 5, n))
    total = np.zeros((years, n))
    for k in range(len(outcomes)):
        for year in range(1, years):
            now, before, outcome = total[year], total[year - 1], outcomes[k][year]
            for i in range(n):
                now[i] = before[i] + outcome[i]
        for j in range(len(horizons)):
            sums = out[k, j]
            sum_x, sum_y, sum_xx, sum_xy, sum_yy = sums[0], sums[1], sums[2], sums[3], sums[4]
            for year in range(years - horizons[j]):
                price, start, end = log_price[year], total[year], total[year + horizons[j]]
                for i in range(n):
                    x, y = price[i] - centre, end[i] - start[i]
                    sum_y[i] += y
                    sum_xy[i] += x * y
                    sum_yy[i] += y * y
                if k == 0:
                    for i in range(n):
                        x = price[i] - centre
                        sum_x[i] += x
                        sum_xx[i] += x * x
            if k > 0:
                for i in range(n):
                    sum_x[i], sum_xx[i] = out[0, j, 0, i], out[0, j, 2, i]
    return out


@jit
def add_look_up(out, table, cells_per_unit, x):
    last = table.size - 1.0
    for i in range(x.size):
        out[i] += table[np.uint32(min(x[i] * cells_per_unit, last))]


@jit
def look_up(table, cells_per_unit, x):
    out = np.zeros(x.size)
    add_look_up(out, table, cells_per_unit, x)
    return out


@jit
def chain_moves(state, uniforms, cumulative):
    outcomes = cumulative.shape[1]
    moves = np.empty(uniforms.shape, np.intp)
    for year in range(len(uniforms)):
        for i in range(state.size):
            u, now = uniforms[year, i], np.uint32(state[i])
            outcome = np.intp(u >= cumulative[now, 0])
            while u >= cumulative[now, max(outcome, 1)]:
                outcome += 1
            moves[year, i] = state[i] * outcomes + outcome
            state[i] = min(outcome, 2)
    return moves


@jit
def square_root_year(start, normals, mean0, mean1, half_variance0, half_variance1, yields, cells_per_unit):
    x, total, income = start.copy(), np.zeros(start.size), np.zeros(start.size)
    for step in range(len(normals)):
        z = normals[step]
        for i in range(x.size):
            m = mean0 + mean1 * x[i]
            q = sqrt(m * m - half_variance0 - half_variance1 * x[i])
            x[i] = q + z[i] * (2 * sqrt(q * (m - q)) + (m - q) * z[i])
            total[i] += x[i]
        add_look_up(income, yields, cells_per_unit, x)
    return x, total, income


@jit
def peak_year(start, normals, exponentials, mean, sd, yields, cells_per_unit):
    depth, growth, income = start.copy(), np.zeros(start.size), np.zeros(start.size)
    for step in range(len(normals)):
        z, e = normals[step], exponentials[step]
        for i in range(depth.size):
            move = mean + sd * z[i]
            depth[i] = max(depth[i], 0.5 * (move + sqrt(move * move + 2 * sd * sd * e[i]))) - move
            growth[i] += move
        add_look_up(income, yields, cells_per_unit, depth)
    return depth, growth, income
