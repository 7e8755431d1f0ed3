"""Errors, warnings and progress."""

import logging
import os
import pty
import re
import subprocess
import sys
import traceback
from pathlib import Path

import pytest

import whittle
from whittle import _progress

STEP = {"seconds": 12.0, "done": 1, "tasks": 4, "words": "1 of 4 tasks done after 0:12, about 0:36 left"}


def test_bad_input_has_the_commands_message_and_no_java(rows, command, tmp_path, capfd):
    rows.assign(lat=95.0).to_parquet(tmp_path / "rows.parquet")
    with pytest.raises(whittle.BadInputError) as raised:
        whittle.fit(tmp_path / "rows.parquet", value="sst", degree=4)
    assert not re.search(r"\tat |py4j", "".join(traceback.format_exception(raised.value)))
    assert capfd.readouterr() == ("", "")
    refusal = command(
        "fit", "--input", tmp_path / "rows.parquet", "--value", "sst", "--degree", 4, "--output", tmp_path / "model"
    )
    assert refusal.returncode == 2
    assert refusal.stderr.endswith(f"error: {raised.value}\n")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"value": "temp"}, "'temp'"),
        ({"value": "sst", "nu": -1}, "--nu must be"),
        ({"value": "sst", "lenghtscale": 1}, "--lengthscale"),
        ({"value": "sst", "graph": 3}, "not int"),
        ({"value": "sst", "output": "model"}, r"save\(\)"),
        ({"value": "sst", "where": "lat >"}, "--where"),
    ],
)
def test_each_kind_of_mistake_is_the_same_exception(rows, options, words):
    with pytest.raises(whittle.BadInputError, match=words) as raised:
        whittle.fit(rows, **options)
    assert "whittle-python" not in str(raised.value)


def test_warnings_point_at_the_users_line_and_steps_are_logged(rows, kernel, caplog):
    with pytest.warns(whittle.WhittleWarning, match="Skipped 1") as caught, caplog.at_level(logging.INFO, "whittle"):
        whittle.fit(rows.assign(sst=rows.sst.shift()), value="sst", **kernel)
    assert [warning.filename for warning in caught] == [__file__]
    assert any(line.startswith("Read 299 rows") for line in caplog.messages)


def test_a_log_gets_a_line_every_ten_seconds(capsys, caplog):
    caplog.set_level(logging.WARNING)
    log = _progress.Log()
    for seconds in (3, 12, 15, 21):
        log.show("", {**STEP, "seconds": seconds})
    assert capsys.readouterr().err == f"whittle: {STEP['words']}\n" * 2


def test_a_terminal_gets_one_line_that_is_taken_away(capsys):
    terminal = _progress.Terminal()
    terminal.show("A\033B", STEP)
    terminal.close()
    assert capsys.readouterr().err == f"\r[{'#' * 6}{'.' * 18}] {STEP['words']}. AB\033[K\r\033[K"


def test_a_notebook_keeps_messages_as_text(monkeypatch):
    import IPython.display

    pages = []
    monkeypatch.setattr(IPython.display.DisplayHandle, "update", lambda self, page, raw: pages.append(page))
    monkeypatch.setattr(IPython.display, "display", lambda *_, **__: IPython.display.DisplayHandle())
    notebook = _progress.Notebook()
    notebook.show("<img src=x>", STEP)
    notebook.close()
    assert "<progress value='1' max='4'>" in pages[0]["text/html"]
    assert "&lt;img src=x&gt;" in pages[0]["text/html"]
    assert pages[1] == {"text/plain": ""}


def test_the_command_draws_its_bar_in_a_terminal_and_keeps_its_results_clean(tmp_path):
    screen, terminal = pty.openpty()
    whittle_command = Path(sys.executable).with_name("whittle")
    arguments = [whittle_command, "demo", "--output", tmp_path / "demo"]
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=terminal, env={**os.environ, "TERM": "xterm"}
    ) as process:
        os.close(terminal)
        shown = b""
        try:
            while chunk := os.read(screen, 4096):
                shown += chunk
        except OSError:
            os.close(screen)
        assert process.stdout.read().startswith(b"{")
    assert b"\033[K" in shown
    assert b"incubator" not in shown
