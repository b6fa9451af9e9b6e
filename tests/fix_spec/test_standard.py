"""What we hold to be standard is what the stock dictionaries say."""

from xml.etree import ElementTree

import pytest

import fix_spec
from fix_spec.standard import CODES, CODES_IN_EITHER, MESSAGE_TYPES, is_standard, required_fields
from gateway.fix.decode import DECODERS
from gateway.fix.decode.conformance import ill_formed
from gateway.fix.decode.treatment import TREATMENTS
from tests.support.stock import needs_stock, stock_path


def members(root, parent, required=True):
    """Each field and group directly in `parent`, and whether it is required there."""
    for node in parent:
        needed = required and node.get("required") == "Y"
        if node.tag == "component":
            yield from members(root, root.find(f"components/component[@name='{node.get('name')}']"), needed)
        else:
            yield root.find(f"fields/field[@name='{node.get('name')}']").get("number"), node, needed


def required_in(root, parent, entry=""):
    for tag, node, needed in members(root, parent):
        if needed and tag != entry:
            yield entry, tag
        if node.tag == "group":
            yield from required_in(root, node, next(members(root, node))[0])


@needs_stock
@pytest.mark.parametrize("version", fix_spec.VERSIONS)
def test_required_fields(version):
    root = ElementTree.parse(stock_path(version)).getroot()
    stock = {one.get("msgtype"): one for one in root.find("messages") if one.get("msgtype") in DECODERS}
    assert len(stock) > 10
    assert {msg_type: set(required_fields(version, msg_type)) for msg_type in stock} == {
        msg_type: set(required_in(root, message)) for msg_type, message in stock.items()
    }


@needs_stock
@pytest.mark.parametrize("version", fix_spec.VERSIONS)
def test_codes(version):
    fields = {one.get("number"): one for one in ElementTree.parse(stock_path(version)).find("fields")}
    assert {tag: set(codes) for tag, codes in CODES[version].items()} == {
        tag: {value.get("enum") for value in fields[tag]} for tag in CODES[version]
    }


@needs_stock
@pytest.mark.parametrize("version", fix_spec.VERSIONS)
def test_message_types(version):
    stock = ElementTree.parse(stock_path(version)).find("messages")
    assert MESSAGE_TYPES[version] == {one.get("msgtype") for one in stock}


@needs_stock
def test_codes_of_either_version():
    standard = {tag: set() for tag in CODES_IN_EITHER}
    for version in fix_spec.VERSIONS:
        for field in ElementTree.parse(stock_path(version)).find("fields"):
            standard.get(field.get("number"), set()).update(value.get("enum") for value in field)
    assert {tag: set(codes) for tag, codes in CODES_IN_EITHER.items()} == standard


@needs_stock
@pytest.mark.parametrize("version", fix_spec.VERSIONS)
def test_a_strict_session_is_held_to_every_list_of_codes_and_every_date(version):
    taken = {tag for one in TREATMENTS.values() for tag in (*one.honoured, *one.harmless, *one.refused)}
    never = {tag for one in TREATMENTS.values() for tag, values in one.refused.items() if not values}
    unchecked = []
    for field in ElementTree.parse(stock_path(version)).find("fields"):
        tag, kind = field.get("number"), field.get("type")
        coded = len(field) and kind != "BOOLEAN" and tag not in never  # QuickFIX checks Y or N
        if tag in taken and (coded or kind in ("LOCALMKTDATE", "MONTHYEAR", "DAYOFMONTH")):
            wrong = bool(ill_formed(f"35=D\x01{tag}=77777\x01")) or not is_standard(version, tag, "77777")
            unchecked += [] if wrong else [tag]
            assert not any(ill_formed(f"35=D\x01{tag}={value.get('enum')}\x01") for value in field)
    assert unchecked == []


def test_a_field_with_many_values_needs_them_all_to_be_codes():
    found = [is_standard("FIX.4.4", "529", value) for value in ("1", "1 A", "1 Z", "1  A", "")]
    assert found == [True, True, False, False, False]
