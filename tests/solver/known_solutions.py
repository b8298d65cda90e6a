"""A seeded family of star-shaped polygons with known singular solutions, integrated without the solver."""

from dataclasses import dataclass

import numpy as np
from scipy.special import roots_legendre


def pairs(points):
    return [[float(p.real), float(p.imag)] for p in points]


def star(rng, count):
    angles = 2 * np.pi * (np.arange(count) + rng.uniform(-0.3, 0.3, count)) / count
    return rng.uniform(0.35, 1.2, count) * np.exp(1j * angles)


def graded_rule(count=60, power=8):
    t, w = roots_legendre(count)
    t = (t + 1) / 2
    return t**power, w / 2 * power * t ** (power - 1)


@dataclass
class Mode:
    """amount · r^λ cos(λφ + phase), with φ measured from the star's centre, so that its cut lies outside."""

    corner: complex
    exponent: float
    phase: float
    amount: float

    def complex_form(self, offset):
        w = offset / -self.corner * abs(self.corner)
        value = self.amount * np.exp(1j * self.phase) * w**self.exponent
        return value, self.exponent * value / offset

    def text(self, direction=None):
        """The mode, or its derivative in a direction."""
        c, axis = self.corner, -self.corner / abs(self.corner)
        dx, dy = f"(x-({c.real!r}))", f"(y-({c.imag!r}))"
        phi = f"atan2({dy}*({axis.real!r})-{dx}*({axis.imag!r}),{dx}*({axis.real!r})+{dy}*({axis.imag!r}))"
        amount, exponent, phase = self.amount, self.exponent, self.phase
        if direction is not None:
            amount, exponent, phase = (
                amount * exponent,
                exponent - 1,
                phase + float(np.angle(direction / axis)),
            )
        return f"({amount!r})*hypot({dx},{dy})^({exponent!r})*cos(({exponent!r})*{phi}+({phase!r}))"


class KnownProblem:
    """Singular modes at the three widest corners, plus exp(a·x)·sin(b·y + c), with some Neumann edges."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.vertices = v = star(rng, int(rng.integers(5, 10)))
        self.neumann = rng.random(len(v)) < (0.3 if seed % 2 else 0)
        self.neumann[0] = False
        ahead, behind = np.roll(v, -1) - v, np.roll(v, 1) - v
        angles = np.angle(behind / ahead) % (2 * np.pi)
        self.modes = []
        for n in np.argsort(-angles)[:3]:
            exponent = float(np.pi / angles[n] * (0.5 if self.neumann[n] != self.neumann[n - 1] else 1))
            phase = -exponent * np.angle(ahead[n] / -v[n]) - (0 if self.neumann[n] else np.pi / 2)
            self.modes.append(Mode(complex(v[n]), exponent, float(phase), float(rng.uniform(0.5, 2))))
        self.a, self.b, self.c = (float(p) for p in rng.uniform(-2, 2, 3))
        inner = rng.choice(v, 4) * rng.uniform(0, 0.95, 4)
        self.points = np.append(inner, [mode.corner * (1 - 10 ** rng.uniform(-4, -1)) for mode in self.modes])

    def request(self):
        smooth = f"exp(({self.a!r})*x)*sin(({self.b!r})*y+({self.c!r}))"
        boundary = [{"edges": [0], "dirichlet": "+".join([smooth, *(mode.text() for mode in self.modes)])}]
        for edge in np.flatnonzero(self.neumann).tolist():
            n = complex(self.normal(edge))
            parts = [
                f"({n.real * self.a!r})*{smooth}",
                f"({n.imag * self.b!r})*{smooth.replace('sin', 'cos')}",
            ]
            boundary.append({"edges": [edge], "neumann": "+".join(parts + [m.text(n) for m in self.modes])})
        return {
            "polygon": pairs(self.vertices),
            "rhs": f"({self.b**2 - self.a**2!r})*{smooth}",
            "dirichlet": boundary[0]["dirichlet"],
            "boundary": boundary,
            "points": pairs(self.points),
        }

    def normal(self, edge):
        along = self.vertices[(edge + 1) % len(self.vertices)] - self.vertices[edge]
        return -1j * along / abs(along)

    def at(self, base, offset=0):
        """u and ∂x + i ∂y at base + offset. Near a corner the offset keeps its digits."""
        z = base + offset
        growth, wave = np.exp(self.a * z.real), self.b * z.imag + self.c
        value, gradient = growth * np.sin(wave), growth * (self.a * np.sin(wave) + 1j * self.b * np.cos(wave))
        for mode in self.modes:
            part, slope = mode.complex_form(base - mode.corner + offset)
            value, gradient = value + part.real, gradient + slope.conj()
        return value, gradient

    def figures(self):
        """The true quantities, and the scales that a tolerance refers to."""
        (r, radial), (s, across) = graded_rule(80), graded_rule(80, 1)
        totals, fluxes, flux_size, largest = np.zeros(3), np.zeros(len(self.vertices)), 0, 0
        for edge, (a, b) in enumerate(zip(self.vertices, np.roll(self.vertices, -1), strict=True)):
            for corner, half in ((a, (b - a) / 2), (b, (a - b) / 2)):
                value, gradient = self.at(corner, np.outer(r, half * (1 - s) - corner * s))
                weights = np.outer(r * radial, across) * abs((half.conjugate() * corner).imag)
                totals += [(weights * part).sum() for part in (abs(gradient) ** 2, value, abs(value))]
                flux = (self.at(corner, r * half)[1] / self.normal(edge)).real * radial * abs(half)
                fluxes[edge] += flux.sum()
                flux_size, largest = flux_size + abs(flux).sum(), max(largest, abs(value).max())
        return {
            "energy": (totals[0], totals[0]),
            "integral": (totals[1], totals[2]),
            "values": (self.at(self.points)[0], largest),
            "fluxes": (fluxes[[0, *np.flatnonzero(self.neumann)]], flux_size),
            "largest": largest,
        }

    def errors(self, result):
        """For each quantity: the true error, the estimated one, and the scale."""
        figures, estimate = self.figures(), result.error_estimate
        largest, found = figures.pop("largest"), {}
        for name, (wanted, scale) in figures.items():
            error = np.abs(np.array(getattr(result, name)) - wanted)
            found[name] = error, estimate and np.array(getattr(estimate, name)), scale
        for number, mode in enumerate(self.modes):
            n = int(np.argmin([abs(complex(*corner.position) - mode.corner) for corner in result.corners]))
            if mode.exponent < 1:
                error = abs(result.corners[n].intensity_factors[0] - mode.amount)
                scale = largest / result.corners[n].radius ** mode.exponent
                found[f"factor {number}"] = error, estimate and estimate.intensity_factors[n][0], scale
        return found
