from xml.etree import ElementTree

import pytest
import quickfix

import fix_spec
from tests.support.stock import load, needs_stock, stock_path

BOTH = "0 1 2 3 4 5 A D F G H E i Z V W f 8 9 j b X Y N B R S a e g K M Q c"
STANDARD_MESSAGES = [
    *(("FIX.4.4", msg_type) for msg_type in f"{BOTH} q r AB x y AF AC s".split()),
    *(("FIX.4.2", msg_type) for msg_type in f"{BOTH} d".split()),
]
SAMPLES = {
    "BOOLEAN": "Y",
    "UTCTIMESTAMP": "20350119-14:30:00",
    "UTCTIMEONLY": "14:30:00",
    "UTCDATE": "20350119",
    "UTCDATEONLY": "20350119",
}
SERIES = "55=XYZ|461=OC|200=203501|205=19|541=20350119|201=1|202=50"


def accept(version, msg_type, body):
    """The body's fields after QuickFIX has parsed and validated them with our dictionary."""
    header = f"8={version}|9=0|35={msg_type}|34=1|49=A|52=20350119-14:30:00|56=B|"
    dictionary = load(fix_spec.dictionary_path(version))
    message = quickfix.Message(f"{header}{body}|10=000|".replace("|", "\x01"), dictionary, False)
    dictionary.validate(message)
    return message.toString().split("\x01")[7:-2]


def every_field(root, parent, layout):
    """Each field of a stock message, with two entries in each group. Fills `layout` with the groups."""
    fields, members = [], []
    for node in parent:
        name = node.get("name")
        if node.tag == "component":
            more, tags = every_field(root, root.find(f"components/component[@name='{name}']"), layout)
            fields += more
            members += tags
            continue
        field = root.find(f"fields/field[@name='{name}']")
        tag = int(field.get("number"))
        members.append(tag)
        if node.tag == "group":
            entry, layout[tag] = every_field(root, node, layout)
            fields += [f"{tag}=2", *entry, *entry]
        else:
            fields.append(f"{tag}={SAMPLES.get(field.get('type'), '1')}")
    return fields, members


@needs_stock
@pytest.mark.parametrize(("version", "msg_type"), STANDARD_MESSAGES)
def test_every_standard_field_is_accepted_and_groups_keep_their_order(version, msg_type):
    root = ElementTree.parse(stock_path(version)).getroot()
    layout = {}
    fields, _ = every_field(root, root.find(f"messages/message[@msgtype='{msg_type}']"), layout)

    assert sorted(accept(version, msg_type, "|".join(fields))) == sorted(fields)
    ours = fix_spec.groups(version, msg_type)
    assert ours.keys() == layout.keys()
    for count, members in layout.items():
        assert ours[count][0] == members[0]
        assert [tag for tag in ours[count] if tag in members] == members


@pytest.mark.parametrize("version", fix_spec.VERSIONS)
@pytest.mark.parametrize(
    ("msg_type", "body"),
    [
        *((msg_type, SERIES) for msg_type in "DFGHWf8"),
        ("D", "204=0|528=A|100=CBOE"),
        ("G", "204=0|528=A"),
        ("E", f"73=2|11=a|{SERIES}|204=0|528=A|11=b|{SERIES}|204=1|528=P"),
        ("i", f"296=1|302=s|295=2|299=a|{SERIES}|132=1|299=b|{SERIES}|133=2"),
        ("Z", f"295=2|{SERIES}|{SERIES}"),
        ("V", f"146=2|{SERIES}|{SERIES}"),
        ("W", "268=2|269=0|275=CBOE|269=1|275=ISE"),
        ("A", "98=0|108=30|95=2|96=pw|553=me|554=pw"),
        ("U1", "11=a|58=advance 3s|60=20350119-14:30:00"),
        ("U2", "58=ok"),
        # Nonsense is for the gateway to refuse, in words.
        ("D", "38=ten|44=1e9|99=-|40=limit|54=buy|59=xx|111=no|201=call|202=x|204=c|205=99|77=open"),
    ],
)
def test_either_versions_spelling_reaches_the_application(version, msg_type, body):
    assert sorted(accept(version, msg_type, body)) == sorted(body.split("|"))


@pytest.mark.parametrize("version", fix_spec.VERSIONS)
@pytest.mark.parametrize(
    ("msg_type", "body", "cause"),
    [
        ("D", "132=1", "Tag not defined for this message type"),
        ("W", "268=2|269=0", "Repeating group count mismatch"),
        ("A", "98=0", "Required tag missing"),
        ("ZZ", "58=x", "Invalid Message Type"),
    ],
)
def test_broken_structure_is_still_refused(version, msg_type, body, cause):
    with pytest.raises(quickfix.FIXException, match=cause):
        accept(version, msg_type, body)


def test_an_unknown_version_is_named():
    with pytest.raises(ValueError, match=r"FIX\.4\.3"):
        fix_spec.dictionary_path("FIX.4.3")
