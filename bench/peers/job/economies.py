"""Four bundled scenarios, each solved and simulated without disaster-mc.

`draw` returns the yearly series of n paths, as years × paths, and the logs for the regressions on log P/D.
"""
import numpy as np

CELLS = 8192


class Economy:
    def __init__(self, scenario, sizes, loops):
        self.economy, self.sdf, self.loops = scenario["economy"], scenario["sdf"], loops
        self.equity, self.bill = scenario["assets"]["equity"], scenario["assets"]["bill"]
        self.years, self.steps = scenario["simulation"]["years"], scenario["simulation"]["stepsPerYear"]
        if sizes:
            self.jumps = np.log1p(-np.array(sizes["values"]))
            self.chances = np.array(sizes["weights"]) / sum(sizes["weights"])
        self.solve()

    def moment(self, power):
        return self.chances @ np.exp(power * self.jumps)


def returns(log_bill, log_equity):
    bill, equity = np.exp(log_bill), np.exp(log_equity)
    excess = equity - bill
    bill -= 1
    equity -= 1
    return {"billReturn": bill, "equityReturn": equity, "excessReturn": excess}


class Iid(Economy):
    """Meyerheim (2025): one size of disaster, an entropic tilt and a reduced-form return."""

    time = "iid"

    def solve(self):
        mean, sd, p = self.economy["meanLogGrowth"], self.economy["volatility"], self.economy["disasters"]["probability"]
        of_jump = lambda t: np.log(1 - p + p * self.moment(t))
        of_growth = lambda t: t * mean + (t * sd) ** 2 / 2 + of_jump(t)
        self.aversion = w = self.sdf["riskAversion"] + self.sdf["tailAversion"]
        self.discount = self.sdf["timePreference"] + of_growth(-self.sdf["tailAversion"])
        self.rate = self.discount - of_growth(-w)
        q, volatility, correlation = (self.equity[key] for key in ("disasterExposure", "volatility", "correlation"))
        self.mean_return = self.rate + w * correlation * sd * volatility + of_jump(-w) - of_jump(q - w) - volatility**2 / 2
        self.shared, self.own = volatility * correlation, volatility * np.sqrt(1 - correlation**2)

    def disaster_cells(self, cells, rng):
        """Years are independent, so waiting times can run on from one path to the next."""
        p = self.economy["disasters"]["probability"]
        hit = np.cumsum(rng.geometric(p, int(cells * p + 10 * np.sqrt(cells * p) + 10))) - 1
        return hit[: hit.searchsorted(cells)]

    def draw(self, n, rng):
        growth, equity = rng.standard_normal((2, self.years, n))
        equity *= self.own
        equity += self.shared * growth
        equity += self.mean_return
        growth *= self.economy["volatility"]
        growth += self.economy["meanLogGrowth"]
        disasters, hit = np.zeros((self.years, n)), self.disaster_cells(self.years * n, rng)
        disasters.ravel()[hit] = 1
        growth.ravel()[hit] += self.jumps[0]
        equity.ravel()[hit] += self.equity["disasterExposure"] * self.jumps[0]
        np.exp(equity, out=equity)
        equity -= 1
        sdf = growth * -self.aversion
        sdf -= self.discount
        bill = np.expm1(self.rate)
        series = {"billReturn": bill, "equityReturn": equity, "excessReturn": equity - bill}
        return series | {"consumptionGrowth": growth, "sdf": np.exp(sdf, out=sdf), "disasters": disasters}, None


class Chain(Economy):
    """Dolmas (2015): two normal states and a disaster state, disappointment aversion at a threshold of 1, a sure default."""

    time = "yearly"

    def solve(self):
        p, rows = self.economy["disasters"]["probability"], np.array(self.economy["transitions"])
        calm = np.array([rows[1, 0], rows[0, 1]]) / (rows[1, 0] + rows[0, 1])
        chance = np.block([[(1 - p) * rows, p * np.tile(self.chances, (2, 1))], [calm, 0 * self.chances]])
        growth = np.concatenate([[1 + state["growth"] for state in self.economy["states"]], np.exp(self.jumps)])
        state = np.minimum(np.arange(growth.size), 2)
        beta, rho = self.sdf["discountFactor"], 1 / self.sdf["eis"]
        power, theta = 1 - self.sdf["riskAversion"], self.sdf["disappointmentAversion"]

        certain = np.ones((3, 1))
        for _ in range(100_000):
            value = ((1 - beta + beta * certain[:, 0] ** (1 - rho)) ** (1 / (1 - rho)))[state] * growth
            weight = 1 + theta * (value < certain)
            weight /= (chance * weight).sum(axis=1, keepdims=True)
            last, certain = certain, (chance * weight * value**power).sum(axis=1, keepdims=True) ** (1 / power)
            if np.abs(certain / last - 1).max() < 1e-14:
                break
        sdf = beta * growth**-rho * (value / certain) ** (rho + power - 1) * weight
        payoff = np.where(state == 2, 1 - self.bill["lossShare"] * (1 - growth), 1)
        bill = payoff / (chance * sdf * payoff).sum(axis=1, keepdims=True)
        dividend = growth ** self.equity["leverage"]
        claims = (chance * sdf * dividend) @ np.eye(3)[state]
        ratio = np.linalg.solve(np.eye(3) - claims, claims.sum(axis=1))
        equity = dividend * (1 + ratio[state]) / ratio[:, None]

        by_move = lambda values: np.broadcast_to(values, chance.shape).astype(float).ravel()
        series = returns(np.log(bill), np.log(equity)) | {
            "consumptionGrowth": np.log(growth),
            "dividendGrowth": np.log(dividend),
            "priceDividend": ratio[state],
            "sdf": sdf,
            "disasters": state == 2,
            "state": state,
        }
        self.tables = {name: by_move(values) for name, values in series.items()}
        self.logs = by_move(np.log(ratio[state])), by_move(np.log(equity / bill))
        self.cumulative = chance.cumsum(axis=1) / chance.cumsum(axis=1)[:, -1:]
        leaving = chance @ np.eye(3)[state]
        self.start = np.linalg.matrix_power(leaving, 1024)[0].cumsum()[:2]

    def draw(self, n, rng):
        moves = self.loops.chain_moves(self.start.searchsorted(rng.random(n)), rng.random((self.years, n)), self.cumulative)
        series = {name: table.take(moves, mode="clip") for name, table in self.tables.items()}
        return series, (*(table.take(moves, mode="clip") for table in self.logs), series["consumptionGrowth"])


class JumpDiffusion(Economy):
    """Wachter (2013): a square-root intensity, equally likely sizes, and Epstein-Zin utility at an EIS of 1."""

    time = "continuous"

    def solve(self):
        drift, variance = self.economy["drift"], self.economy["volatility"] ** 2
        mean, reversion, volatility = (self.economy["disasters"]["intensity"][key] for key in ("mean", "reversion", "volatility"))
        patience, aversion, leverage = self.sdf["timePreference"], self.sdf["riskAversion"], self.equity["leverage"]
        s2, cost, decay = volatility**2, self.moment(1 - aversion) - 1, reversion + patience
        self.slope = b = 2 * cost / (decay + np.sqrt(decay**2 - 2 * s2 * cost))
        self.rate = patience + drift - aversion * variance
        self.bill_slope = (self.bill["defaultProbability"] - 1) * (self.moment(-aversion) - self.moment(1 - aversion))
        self.sdf_level = aversion * (drift - (1 + aversion) * variance / 2) - self.rate - b * reversion * mean
        self.sdf_slope = b * reversion - b * b * s2 / 2 - cost
        self.gamma = 2 * reversion * mean / s2, s2 / (2 * reversion)
        keep = np.exp(-reversion / self.steps)
        self.transition = mean * (1 - keep), keep, mean * s2 * (1 - keep) ** 2 / (4 * reversion), s2 * keep * (1 - keep) / (2 * reversion)

        # P/D at the middle of each cell of intensities in [0, 1], by integrating the strips.
        p, q = s2 * b - reversion, self.moment(leverage - aversion) - self.moment(1 - aversion)
        zeta, maturity = np.sqrt(p * p - 2 * s2 * q), np.arange(0.05, 1500, 0.1)
        limit, ramp = 2 * q / (zeta - p), -np.expm1(-zeta * maturity) / zeta
        loading = q * ramp / (1 + s2 * limit * ramp / 2)
        area = limit * maturity - 2 / s2 * np.log1p(s2 * limit * ramp / 2)
        growth = leverage * drift + leverage * (leverage - 1) * variance / 2
        level = (growth - self.rate - aversion * leverage * variance) * maturity + reversion * mean * area
        knots = np.linspace(0, 1, 1025)
        log_ratio = [np.log(0.1 * np.exp(level + loading * x).sum()) for x in knots]
        self.yields = np.exp(-np.interp((np.arange(CELLS) + 0.5) / CELLS, knots, log_ratio))

    def draw(self, n, rng):
        x, payout = np.empty((2, self.years + 1, n))
        hazard, income = np.empty((2, self.years, n))
        log_bill, disasters = np.zeros((2, self.years, n))
        growth, volatility = rng.standard_normal((self.years, n)), self.economy["volatility"]
        growth *= volatility
        growth += self.economy["drift"] - volatility**2 / 2
        x[0], clock = rng.gamma(*self.gamma, n), rng.standard_exponential(n)
        payout[0] = self.loops.look_up(self.yields, CELLS, x[0])
        for t in range(self.years):
            normals = rng.standard_normal((self.steps, n))
            x[t + 1], total, income[t] = self.loops.square_root_year(x[t], normals, *self.transition, self.yields, CELLS)
            payout[t + 1] = self.loops.look_up(self.yields, CELLS, x[t + 1])
            hazard[t] = (total + (x[t] - x[t + 1]) / 2) / self.steps
            clock -= hazard[t]
            hit = np.flatnonzero(clock < 0)
            while hit.size:
                size, default = rng.random((2, hit.size))
                jump = self.jumps[(size * self.jumps.size).astype(np.intp)]
                growth[t, hit] += jump
                disasters[t, hit] += 1
                log_bill[t, hit] += jump * (default < self.bill["defaultProbability"])
                clock[hit] += rng.standard_exponential(hit.size)
                hit = hit[clock[hit] < 0]
        log_bill += self.rate + self.bill_slope * hazard
        log_sdf = self.sdf_level + self.sdf_slope * hazard + self.slope * np.diff(x, axis=0) - self.sdf["riskAversion"] * growth
        series, logs = reinvested(growth, self.equity["leverage"] * growth, log_bill, log_sdf, payout, income, self.steps)
        return series | {"disasters": disasters, "intensity": x[1:]}, logs


def reinvested(growth, dividend, log_bill, log_sdf, payout, income, steps):
    """The series of a continuous-time economy. `income` sums the dividend yield at the end of each step."""
    ratio = 1 / payout
    log_price = np.log(ratio)
    income -= 0.5 * np.diff(payout, axis=0)
    log_equity = np.diff(log_price, axis=0)
    log_equity += dividend
    log_equity += income / steps
    series = {"consumptionGrowth": growth, "dividendGrowth": dividend, "priceDividend": ratio[1:], "sdf": np.exp(log_sdf)}
    return series | returns(log_bill, log_equity), (log_price[1:], log_equity - log_bill, growth)


class GbmMax(Economy):
    """Guasoni and Huberman (2015), with no peak decay and no disasters."""

    time = "continuous"

    def solve(self):
        drift, variance, aversion = self.economy["drift"], self.economy["volatility"] ** 2, self.sdf["riskAversion"]
        covariance = self.equity["correlation"] * self.equity["volatility"] * self.economy["volatility"]
        self.trend, self.weight = drift - variance / 2, self.sdf["shortfallAversion"] * (aversion - 1)
        self.rate = self.sdf["timePreference"] + aversion * drift - aversion * (aversion + 1) * variance / 2
        self.far_yield = self.rate - self.equity["drift"] + aversion * covariance
        tilted = self.trend - aversion * variance + covariance
        self.exponent = (np.sqrt(tilted**2 + 2 * variance * self.far_yield) - tilted) / variance
        self.leverage, self.mean_depth = covariance / variance, variance / (2 * self.trend)
        self.cells_per_unit = CELLS / (40 * self.mean_depth)
        self.yields = self.payout((np.arange(CELLS) + 0.5) / self.cells_per_unit)

    def payout(self, depth):
        return self.far_yield / (1 + self.weight / (self.exponent - self.weight) * np.exp(-self.exponent * depth))

    def draw(self, n, rng):
        depth, (growth, income) = np.empty((self.years + 1, n)), np.empty((2, self.years, n))
        depth[0] = self.mean_depth * rng.standard_exponential(n)
        step = self.trend / self.steps, self.economy["volatility"] / np.sqrt(self.steps)
        for t in range(self.years):
            draws = rng.standard_normal((self.steps, n)), rng.standard_exponential((self.steps, n))
            depth[t + 1], growth[t], income[t] = self.loops.peak_year(depth[t], *draws, *step, self.yields, self.cells_per_unit)
        volatility, dividend = self.equity["volatility"], rng.standard_normal((self.years, n))
        dividend *= volatility * np.sqrt(1 - self.equity["correlation"] ** 2)
        dividend += self.leverage * growth
        dividend += self.equity["drift"] - volatility**2 / 2 - self.leverage * self.trend
        of_peak = np.diff(depth, axis=0)
        of_peak += growth
        of_peak *= self.weight
        log_sdf = of_peak - self.sdf["riskAversion"] * growth - self.sdf["timePreference"]
        series, logs = reinvested(growth, dividend, self.rate - of_peak, log_sdf, self.payout(depth), income, self.steps)
        return series | {"disasters": 0, "peakRatio": np.exp(-depth[1:])}, logs


ECONOMIES = {"iid": Iid, "chain": Chain, "jump-diffusion": JumpDiffusion, "gbm-max": GbmMax}
