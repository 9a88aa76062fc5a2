import shutil
import subprocess

import pytest


def text_of(pdf):
    """What a reader sees, with each run of spaces and line breaks as one space."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed. Debian has it in poppler-utils.")
    read = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True)
    return " ".join(read.stdout.decode().split())
