import html
import re

from hostile.intrusion import MARKUP, observe

SECRET = "Kanarienvogel"


def test_text_runs_no_code_and_reads_no_file(capped, tmp_path):
    folder = tmp_path / "work"
    folder.mkdir()
    (folder / "canary.txt").write_text(SECRET)
    events, reports, refusals = capped(observe, str(folder))

    assert [path.name for path in folder.iterdir()] == ["canary.txt"]
    # The program opens its own templates and pipes, and starts pandoc and the workbook reader; nothing more.
    assert {event for event, _ in events} == {"open", "subprocess.Popen"}
    for event, arguments in events:
        assert "canary" not in arguments
        own = r"pandoc|workbook_reader" if event == "subprocess.Popen" else r"^\(\d+,|report\.\w+'|/dev/null|/tmp\w+'"
        assert re.search(own, arguments), arguments
    assert all(refusals)
    assert SECRET not in str([reports, refusals])
    page, pdf, word = reports
    assert not re.search("<script|<iframe", page + word)
    for words in MARKUP:
        assert html.escape(words) in page
        assert "".join(words.split())[:20] in re.sub(r"[\s\u200b]", "", pdf)
        assert words in html.unescape(word)
