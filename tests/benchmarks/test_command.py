import subprocess
import sys

from servers import ROOT


def run(*arguments):
    command = [sys.executable, "-m", "benchmarks", "--quick", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def test_a_part_reports_its_rows_and_one_without_its_map_says_so(tmp_path):
    done = run("reading", "scaling", "--maps", str(tmp_path))
    machine, table = done.stdout.split("\n\n")
    rows = [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]
    assert "cores" in machine
    assert [row[0] for row in rows] == ["File to first scene, 15,000 topics", "Memory, 15,000 topics"]
    for _, _, peer, ratio, target, result in rows:
        assert peer.endswith("i-Disc on 1,500")
        assert target == "≤ 12 ×"
        assert result in ("met", "**missed**")
        assert float(ratio) > 0
    assert done.returncode == 1
    assert f"Not measured: reading. {tmp_path} has no mondial.xtm.gz." in done.stderr
