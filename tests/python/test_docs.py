from pathlib import Path


def test_the_page_runs(capsys):
    page = (Path(__file__).resolve().parents[2] / "docs" / "python.md").read_text()
    blocks = [rest.split("```")[0] for rest in page.split("```python\n")[1:]]
    exec("\n".join(blocks), {"__name__": "page"})
    printed = capsys.readouterr().out
    assert "(upper bound)" in printed and "Policies from Python" in printed and "[26.244 29.484 33.484]" in printed
