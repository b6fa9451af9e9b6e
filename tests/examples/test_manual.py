"""Every command in the README and the manual is run here, or is listed with where it is run.

A page's `sh` blocks are run as they are written, and must print its `text` blocks. A command inside a
sentence needs a line in some run that has all its words.
"""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sysconfig
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from autox.testing.ports import lasting_port
from tests.support.tools import autox

ROOT = Path(__file__).parents[2]
PATHS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES = {path.name: path.read_text() for path in PATHS}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PROGRAMS = r"autox|make|pip|python|git|curl|openssl|iconv|nats-server|pytest|(?:\w+=\S+ )?\.venv/bin/\w+"

ELSEWHERE = {
    "make demo": "tests/e2e/test_opening.py runs what it starts",
    "make live": "the run of brokers.md starts the same",
    "make cluster": "tests/gateway/cluster/test_node.py runs what it starts",
    "make bench": "by hand, and tests/benchmarks runs it small",
    "make (setup|test|lint|compiled|install)": ".ci/run",
    "pip install": ".ci/run, from a wheel and from a git URL",
    r"(\w+=\S+ )?\.venv/bin/(python -m |pytest )tests": "by hand, and the suite runs each small",
    "autox certify quoter": "tests/examples/test_examples.py",
    "python -m gateway": "nowhere: upgrading.md says what has replaced it",
}

# What differs from the page. The usual ports may be taken, and other tests play these two in full.
CHANGES = {
    "autox serve": "autox serve --port 9878 --console 0",
    "autox certify broker": "autox certify broker --port 9878",
    "examples/broker.py": "examples/broker.py --port 9878",
    "examples/quoter.py": "examples/quoter.py --port 9878",
    "autox soak": "autox soak --port 0 --seed 1 --steps 1",
    "scenario client-all": "scenario client-reject --port 0",
    # A starved machine must bring about no failover, and may be slow to start the server.
    "nats-data &": """nats-data &
        echo 'nats: {lease: 1m}' >> market.yaml
        until (: < /dev/tcp/127.0.0.1/4222) 2> /dev/null; do sleep 0.1; done""",
    "--wait 30": "--wait 90",
}
PORTS = "9878", "9879", "9881", "9882", "4222"


def blocks(page, language):
    return [text for kind, text in FENCE.findall(PAGES[page]) if kind == language]


FILES = {
    ".venv/bin/activate": "",
    "soak-0.yaml": blocks("README.md", "yaml")[0],
    "units.yaml": blocks("cluster.md", "yaml")[0],
    "acme.yaml": blocks("connecting.md", "yaml")[0],
    "chain.csv": blocks("configuration.md", "csv")[0],
    "production.log": (
        "8=FIX.4.2|9=58|35=A|34=1|49=ACME|52=20350102-14:30:00|56=OPTX|98=0|108=30|10=000|\n"
        "8=FIX.4.2|9=99|35=D|34=2|49=ACME|52=20350102-14:30:01|56=OPTX|11=a|55=QRS350216C00120000|54=1|38=1|"
        "40=2|44=3.45|10=000|\n"
    ),
    "messages.yaml": "steps:\n"
    + "".join(
        f"  - {member} sends: {message}\n"
        for member, page in (("BROKER1", "brokers.md"), ("SQT1", "quoters.md"))
        for message in re.findall(r"35=\w\|[^`\s]+", PAGES[page])
    ),
    "orders.yaml": """steps:
  - BROKER1 orders: A1 buy 1 at 2.00
  - BROKER1 sends NewOrderSingle: {ClOrdID: A2, Symbol: NONE, Side: Buy, OrderQty: 1, OrdType: Market}
  - BROKER1 expects ExecutionReport: {ClOrdID: A2, ExecType: Rejected}
""",
}

# A run has one folder. Each part is a page or one more command, with what it must print.
# `until` repeats a command that has to wait for another process.
RUNS = {
    "readme": [("README.md", r"Bought 5 at 2\.20", r"Cash +-1100\.00")],
    "brokers": [("brokers.md", "accepted, 5", "replaced, 8", "cancelled, 0")],
    "quoters": [("quoters.md", r"SQT1 on \d", "Profit")],
    "connecting": [
        ("connecting.md", "BROKER42", "inferred: ACME"),
        ("autox ctl --data acme/autox-data --wait 30 sessions", r"ACME +broker +FIX\.4\.2"),
        ("autox ctl --data acme/autox-data close", "has closed"),
        ("autox ctl --data acme/autox-data next-day", "pre-opening"),
    ],
    "control": [
        ("control.md", "order 2 entered"),
        ("console.md", r'"filled": ?5', r'"ok": ?true'),
        ("autox scenario --connect 127.0.0.1:9878 orders.yaml", "1 passed"),
        ("audit.md", "NONE", r"ClOrdID.* A1"),
        ("cat routed.yaml", "LastMkt: CBOE"),
        ("autox explain 2 --json", r"5 at 2\.03"),
        ("autox ctl correct 3 at 2.05",),
        ("autox report BROKER1 --json", r'"cash": ?"-1025\.00"'),
        ("autox ctl bust 3",),
        ("autox ctl cancel 3",),
        ("autox replay", "Replayed"),
        ("autox ctl password SPEC", r"(?m)^[0-9a-f]{32}$"),
        ("autox ctl fault BROKER1 reject", "refused"),
        ("autox ctl fault BROKER1 pending", "pending"),
        ("autox ctl fault BROKER1 clear",),
        ("autox ctl sequence BROKER2 in 1",),
        ("python docs/examples/broker.py --certify --member BROKER2 &",),
        ("until autox ctl fault BROKER2 repeat",),
        ("until autox ctl fault BROKER2 disconnect",),
    ],
    "certification": [("certification.md", r"pass +logout"), ("cat broker.txt", r"pass +correction")],
    "soak": [
        ("soak.md", "PASSED"),
        ("autox scenario soak-0.yaml --port 0 --client 'python docs/examples/driver.py'", "1 passed"),
    ],
    "scenarios": [
        ("scenarios.md", r"ok +mine", r"ok +client-reject"),
        (
            "autox scenario messages.yaml -v",
            "SecurityList",
            "MassQuoteAcknowledgement",
            "ExecutionReport",
            "1 passed",
        ),
        ("autox scenario --list client-all", "client-gap"),
    ],
    "settings": [
        ("sessions.md",),
        ("echo secret | autox password", r"PasswordHash=scrypt\$"),
        ("iconv -f UTF-8 -t UTF-16 chain.csv > old; iconv -f UTF-16 -t UTF-8 old > new",),
        ("autox init --chain new --root QRS --any --preset modern", "series.csv"),
        ("echo 'edge: {tls_certificate: venue.crt, tls_key: venue.key}' >> market.yaml",),
        (r"sed -i 's/^members:.*/&\n  ACME: {dialect: acme.yaml}/' market.yaml",),
        ("autox check --market market.yaml --sessions sessions.cfg", "QRS", "acme.yaml", "TLS on"),
        ("autox serve --host 127.0.0.1 --throwaway &",),
        ("autox ctl --wait 30 chain", "QRS350119C00022500"),
    ],
    "cluster": [
        ("cluster.md", "primary of", "standby of", "unit 2: 1 series of ABC"),
        ("autox ctl --data one --wait 30 chain", "XYZ"),
        ("autox ctl --data two --wait 30 chain", "ABC"),
        ("until autox ctl --data first handover", "handing over"),
        ("until autox ctl --data second underlying XYZ open",),
    ],
}


def is_elsewhere(command):
    return any(re.match(pattern, command) for pattern in ELSEWHERE)


def commands(part):
    if part not in PAGES:
        return part
    return "\n".join(
        line for text in blocks(part, "sh") for line in text.splitlines() if not is_elsewhere(line)
    )


def paste(script, folder, environment, stack):
    """The exit status, and what it printed. Whatever it leaves running is killed with the stack."""
    printed = stack.enter_context(tempfile.NamedTemporaryFile("a", dir=folder))  # noqa: SIM115
    shell = subprocess.Popen(
        ["bash", "-ec", script],
        cwd=folder,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        stdout=printed,
        stderr=printed,
        start_new_session=True,
    )
    stack.callback(shell.wait)  # only then, so that nobody else can have its id
    stack.callback(os.killpg, shell.pid, signal.SIGKILL)
    ended = os.waitid(os.P_PID, shell.pid, os.WEXITED | os.WNOWAIT)
    return ended.si_status, Path(printed.name).read_text()


def fork(command, folder, environment):
    """Much cheaper than a shell, for an `autox` command that needs none."""
    arguments = shlex.split(command.removeprefix("until "), comments=True)[1:]
    while True:
        status, printed = autox(*arguments, cwd=folder, environment=environment)
        if status != 1 or not command.startswith("until "):
            return status, printed
        time.sleep(0.1)


def carry_out(script, ports, folder, environment, stack):
    """All that it printed. Lines that share nothing of the shell's are run one by one, to allow forks."""
    for program in re.findall(r"^(curl|openssl|iconv) ", script, re.MULTILINE):
        if not shutil.which(program):
            pytest.skip(f"there is no {program}")
    output = ""
    for piece in [script] if re.search(r"[$\\]|\bcd ", script) else script.splitlines():
        for written, changed in CHANGES.items():
            piece = piece.replace(written, changed)
        piece = re.sub("|".join(ports), lambda port: ports[port[0]], piece)
        if re.fullmatch(r"(until )?autox [^&>\n]*", piece):
            status, printed = fork(piece, folder, environment)
        else:
            status, printed = paste(piece, folder, environment, stack)
        assert status == 0 and "Traceback" not in printed, f"{piece}\n{printed}"
        output += printed
    return output


@pytest.mark.parametrize("name", RUNS)
def test_run(name, tmp_path):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    environment = {"HOME": str(tmp_path), "PATH": path, "no_proxy": "127.0.0.1"}
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    (tmp_path / ".venv" / "bin").mkdir(parents=True)
    for file, text in FILES.items():
        (tmp_path / file).write_text(text)
    with ExitStack() as stack:
        ports = {port: str(lasting_port(stack)) for port in PORTS}
        for part, *expected in RUNS[name]:
            printed = carry_out(commands(part), ports, tmp_path, environment, stack)
            if part in PAGES:
                expected += [re.escape(line) for text in blocks(part, "text") for line in text.splitlines()]
            assert [pattern for pattern in expected if not re.search(pattern, printed)] == [], printed


def shown(page):
    """The commands in a page's sentences and tables, and in blocks that are not pasted."""
    lines = [line for kind, text in FENCE.findall(PAGES[page]) if kind != "sh" for line in text.splitlines()]
    spans = re.findall(r"`([^`]+)`", FENCE.sub("", PAGES[page]))
    return [text for text in (*lines, *spans) if re.match(rf"(\$ )?({PROGRAMS}) ", text)]


def words(command):
    """Less those in capitals, which stand for any value."""
    return {word for word in re.findall(r"[\w./-]+", command) if not word.isupper()}


def test_no_page_has_a_command_that_is_not_run():
    parts = [part for run in RUNS.values() for part, *_ in run]
    assert [page for page in PAGES if commands(page) and page not in parts] == []
    run = [words(line) for part in parts for line in re.split(r"[;\n]", re.sub(" #.*", "", commands(part)))]
    assert [
        f"{page}: {command}"
        for page in PAGES
        for command in shown(page)
        if not is_elsewhere(command) and not any(words(command) <= line for line in run)
    ] == []


def test_every_target_flag_and_long_run_exists():
    manual = "\n".join(
        text for page, text in PAGES.items() if page != "performance.md"
    )  # its flags are bench's
    targets = re.search(r"^\.PHONY: (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)[1].split()
    assert set(re.findall(r"(?:^|`)make (\w+)(?=[` ]|$)", manual, re.MULTILINE)) <= set(targets)
    names = re.findall(r"^  (\w+)  ", autox("--help")[1], re.MULTILINE)
    flags = set(re.findall(r"--[a-z-]+", "".join(autox(name, "--help")[1] for name in names)))
    spans = " ".join(re.findall(r"`([^`]+)`", FENCE.sub("", manual)))
    assert set(re.findall(r"--[a-z-]+", spans)) - flags == {"--certify"}  # the example clients have that
    for module in re.findall(r"\btests[./][\w./]+", manual):
        path = ROOT / (module if "/" in module else module.replace(".", "/"))
        assert path.exists() or path.with_suffix(".py").exists(), module


def anchors(text):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", text), re.MULTILINE)
    made = {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
    return made | set(re.findall(r'<a id="(.*?)"', text))


def test_every_link_leads_somewhere_and_every_page_is_linked():
    broken = []
    for page in PATHS:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page.name]):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target.read_text())):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
    assert [page.name for page in PATHS[1:] if f"(docs/{page.name})" not in PAGES["README.md"]] == []
