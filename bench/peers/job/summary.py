"""Pooled statistics with standard errors from sums per path, and each statistic's quantiles across paths."""
import numpy as np

HORIZONS = (1, 2, 4, 6, 8, 10)
LEVELS = (0.05, 0.5, 0.95)
BATCH = 4096  # paths whose sums are reduced together
STEP = 1e-30  # of the complex-step derivative


def moments(m, centre):
    """From the means of d, d², d³, d⁴ over years, and of a + b, a² + b², ab over pairs of years; d = value − centre."""
    square = m[0] * m[0]
    variance = m[1] - square
    sd = np.sqrt(variance)
    pair = m[4] * m[4] / 4
    return {
        "mean": centre + m[0],
        "sd": sd,
        "skewness": (m[2] - m[0] * (3 * m[1] - 2 * square)) / (variance * sd),
        "kurtosis": (m[3] - 4 * m[0] * m[2] + square * (6 * m[1] - 3 * square)) / (variance * variance),
        "autocorrelation": (m[6] - pair) / (m[5] / 2 - pair),
    }


def series_statistics(name, centre):
    def statistics(means):
        found = {f"{name}.{moment}": value for moment, value in moments(means, centre).items()}
        if name == "excessReturn":
            found["sharpeRatio"] = found["excessReturn.mean"] / found["excessReturn.sd"]
        return found

    return statistics


def regression_statistics(name, horizon):
    def statistics(means):
        x, y, xx, xy, yy = means
        covariance = xy - x * y
        slope = covariance / (xx - x * x)
        return {f"{name}.slope({horizon})": slope, f"{name}.rSquared({horizon})": slope * covariance / (yy - y * y)}

    return statistics


class Group:
    """Sums for each path, from which some statistics follow."""

    def __init__(self, statistics, counts):
        self.statistics, self.weights = statistics, 1 / np.array(counts)[:, None]
        self.waiting, self.across = [], []
        self.paths, self.totals, self.products = 0, 0, 0

    def add(self, sums):
        self.waiting.append(sums)
        if len(self.waiting) * sums.shape[1] >= BATCH:
            self.reduce()

    def reduce(self):
        means = np.concatenate(self.waiting, axis=1) * self.weights
        self.waiting.clear()
        self.paths += means.shape[1]
        self.totals += means.sum(axis=1)
        self.products += means @ means.T
        self.across.append(self.statistics(means))

    def results(self):
        if self.waiting:
            self.reduce()
        mean = self.totals / self.paths
        covariance = (self.products / self.paths - np.outer(mean, mean)) / (self.paths - 1)
        nudged = self.statistics(mean[:, None] + 1j * STEP * np.eye(mean.size))
        for name, values in nudged.items():
            gradient = values.imag / STEP
            across = np.concatenate([batch[name] for batch in self.across])
            quantiles = np.quantile(across[np.isfinite(across)], LEVELS, overwrite_input=True)
            yield name, {
                "value": values[0].real,
                "se": np.sqrt(gradient @ covariance @ gradient),
                "quantiles": dict(zip(map(str, LEVELS), quantiles)),
            }


class Summary:
    def __init__(self, loops, years):
        self.loops, self.years = loops, years
        self.groups, self.centres, self.constants = {}, {}, {}

    def add(self, series, logs):
        """Series are years × paths, or a number if constant. `logs` holds log P/D and what it predicts, if it varies."""
        for name, values in series.items():
            if np.isscalar(values):
                self.constants |= {f"{name}.mean": {"value": values, "se": 0}, f"{name}.sd": {"value": 0, "se": 0}}
                continue
            if name not in self.groups:
                self.centres[name] = float(np.median(values[0]))
                counts = [self.years] * 4 + [self.years - 1] * 3
                self.groups[name] = Group(series_statistics(name, self.centres[name]), counts)
            self.groups[name].add(self.loops.moment_sums(values, self.centres[name]))
        if logs:
            self.regress(*logs)

    def regress(self, log_price, log_excess, growth):
        centre = self.centres.setdefault("log price", float(log_price[0].mean()))
        sums = self.loops.window_sums(log_price, centre, (log_excess, growth), HORIZONS)
        for name, by_horizon in zip(("excessReturn", "consumptionGrowth"), sums):
            for horizon, window in zip(HORIZONS, by_horizon):
                if (name, horizon) not in self.groups:
                    self.groups[name, horizon] = Group(regression_statistics(name, horizon), [self.years - horizon] * 5)
                self.groups[name, horizon].add(window)

    def results(self):
        return self.constants | {name: result for group in self.groups.values() for name, result in group.results()}
