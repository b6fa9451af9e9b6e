"""Malformed scenarios, and files as people save them."""

import codecs
import random
import re
from pathlib import Path

import pytest

from autox.scenario.catalogue import shipped
from autox.scenario.reader import load_scenario, parse_scenario
from gateway.settings import SettingsError

PATH = Path("s.yaml")


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("BROKR1 orders: buy 1 at 2", "did you mean BROKER1?"),
        ("BROKER1 order: buy 1 at 2", "did you mean orders?"),
        ("advanse: 3s", "did you mean advance?"),
        ("advance:3s", "needs a space after its colon"),
        ("advance: 3", "not a length of time"),
        ("advance: 32d", "at most 31 days"),
        ("advance", "needs a colon"),
        ("BROKER1 orders: buy ten at 2", "B1 buy 10 at 2.10"),
        ("BROKER1 orders: buy 1 at 2, all-or-non", "did you mean all-or-none?"),
        ("BROKER1 orders: buy 1 at 2, GTC, IOC", "contradicts"),
        ("BROKER1 orders: []", "the list is empty"),
        ("SPEC quotes: 2.00 - 2.20", "20 up"),
        ("away: 2.00 - 2.20, 5 up", "CBOE"),
        ("series: XYZ 51 call", "does not list XYZ 51 call"),
        ("BROKER1 sends NewOrderSingel: {}", "did you mean NewOrderSingle?"),
        ("BROKER1 sends D: {ClOrdI: 1}", "did you mean ClOrdID?"),
        ("BROKER1 sends D: {Side: Byu}", "Side(54) has no value 'Byu'"),
        ("BROKER1 sends D: {Side: 1, 54: 2}", "Side(54) is repeated"),
        ("BROKER1 sends D: {Price: }", "has no value"),
        ("BROKER1 sends D: {Price: {starts: 2}}", "expected one value"),
        ('BROKER1 sends D: {Text: "a\\x01b"}', "cannot hold SOH"),
        ("BROKER1 sends D: &a {NoPartyIDs: [*a]}", "nested too deep"),
        ("BROKER1 sends: {MsgType: D}", "name the message"),
        ("BROKER1 sends: 11=B1|55=XYZ", "no MsgType(35)"),
        ("BROKER1 sends: 35=D|oops|", "'oops' is not a FIX field"),
        ("BROKER1 expects 8: {Text: {start: a}}", "did you mean starts?"),
        ("BROKER1 expects 8: {Text: {matches: (}}", "not a regular expression"),
        ("BROKER1 expects 8: {Price: [{Side: 1}]}", "does not count a repeating group"),
        ("BROKER1 expects 8: {OrderID: $id}", "$id has not been set or captured"),
        ("BROKER1 expects 8: {OrderID: {capture: run}}", "$run is built in"),
        ("BROKER1 expects no 8: {OrderID: {capture: id}}", "nothing can be captured"),
        ("BROKER1 expects nothing: {Side: 1}", "nothing may follow"),
        ("BROKER1 expects", "name the message"),
        ("{open: XYZ, advance: 1s}", "a step has one key"),
        ("restart: gone.yaml", "there is no file"),
        ("open: [XYZ}", "not valid YAML"),
    ],
)
def test_a_bad_step_is_named_by_its_line(step, words):
    with pytest.raises(SettingsError) as caught:
        parse_scenario(f"steps:\n  - open: XYZ\n  - {step}\n", PATH)
    assert str(caught.value).startswith("s.yaml:3: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("# to do\n", 1, "nothing in it"),
        ("- open: XYZ\n", 1, "expected `steps:`"),
        ("title: x\n", 1, "steps is missing"),
        ("title: x\nsteps: []\n", 2, "expected a list of steps"),
        ("title: x\nstep: []\n", 2, "did you mean steps?"),
        ("steps: [open: XYZ]\nversions: {SPEC: 5.0}\n", 2, "use 4.4 or 4.2"),
        ("steps: [open: XYZ]\nstart: noon\n", 2, "not a date and time"),
        ("steps: [open: XYZ]\nseries: XYZ\n", 2, "is not a series"),
        (
            "steps: [open: XYZ]\nmarket:\n  members: {}\n  options:\n    X: {specialist: A}\n",
            5,
            "A is not listed",
        ),
        ("steps:\n  - BROKER1 orders:\n    - buy 1 at 2\n    - buy 1 at\n", 4, "cannot read"),
        ("steps:\n  - BROKER1 sends D:\n      Side: 1\n      Prize: 2\n", 4, "did you mean Price?"),
    ],
)
def test_a_bad_file_is_named_by_its_line(text, line, words):
    with pytest.raises(SettingsError) as caught:
        parse_scenario(text, PATH)
    assert str(caught.value).startswith(f"s.yaml:{line}: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(("mark", "encoding"), [(codecs.BOM_UTF8, "utf-8"), (b"", "utf-16")])
def test_a_file_saved_on_windows(tmp_path, mark, encoding):
    path = tmp_path / "s.yaml"
    path.write_bytes(mark + "Title: Caf\xe9\r\nSteps:\r\n  - SPEC Logs On\r\n".encode(encoding))
    scenario = load_scenario(path)
    assert (scenario.title, scenario.steps[0].place.line) == ("Caf\xe9", 3)


def mutate(text, chance, words):
    pieces = re.split(r"(\W)", text)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(pieces))
        odd = chance.choice(
            [*"[]{}:,-$&*#|'\"\n\t\\()=~", "\u0663", "\xb2", "9" * 5000, '"\\ud800"', "", "<<"]
        )
        pieces[at : at + chance.randint(0, 4)] = [odd if chance.random() < 0.5 else chance.choice(words)]
    return "".join(pieces)


def test_a_damaged_scenario_is_read_or_refused_with_its_line(rounds=600, seed=1):
    chance = random.Random(seed)
    texts = [path.read_text() for path in shipped()]
    words = [word for text in texts for word in text.split()]
    refused = 0
    for _ in range(rounds):
        try:
            parse_scenario(mutate(chance.choice(texts), chance, words), PATH)
        except SettingsError as error:
            assert re.match(r"s\.yaml:\d+: ", str(error)), error
            refused += 1
    assert 0 < refused < rounds
