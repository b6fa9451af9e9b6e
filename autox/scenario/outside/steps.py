"""The steps of an outside member. Each has its usual words, and checks what the usual step would do."""

from autox.scenario import model, names, short_forms
from autox.scenario.fields import FieldReader
from autox.scenario.model import Await, Step
from autox.scenario.patterns import Check, Pattern
from autox.scenario.variables import Variables
from gateway.settings.text import quoted, suggestion
from gateway.settings.tree import Node

_STEPS = ("logs on", "logs out", "orders", "sends", "expects")


def read_action(member: str, rest: str, body: Node, variables: Variables, version: str) -> Step:
    """Any step but an expectation, which is written as for every member."""
    verb, *words = rest.split()
    if rest.lower() in ("logs on", "logs out"):
        if not body.empty:
            raise ValueError(
                f"{member} is an outside client, so nothing may follow `{rest}`; `sends Logon:` checks fields"
            )
        return model.AwaitLogon(member) if rest.lower() == "logs on" else Await(member, Pattern("5"), "any")
    if rest.lower() == "orders":
        if body.empty or body.is_mapping:
            raise ValueError("orders needs a colon and then a line of text")
        # A client may name the series in several ways. Where its order went shows in what follows.
        fields = short_forms.order(variables.text(body), "", "", version)
        checks = (Check(tag, "is", text) for tag, text in fields.items() if text and tag not in (21, 60))
        return Await(member, Pattern("D", tuple(checks)), "next order")
    if verb.lower() != "sends":
        raise ValueError(
            f"{member} is an outside client, which has no step {quoted(rest)}{suggestion(rest, _STEPS)}"
        )
    how: model.How = "later"
    if words and words[0].lower() in ("no", "next"):
        how, words = "no" if words[0].lower() == "no" else "next", words[1:]
    what = " ".join(words)
    if what.lower() == "nothing" and how == "later" and body.empty:
        return Await(member, Pattern(""), "nothing")
    reader = FieldReader(variables, version)
    if what:
        if (msg_type := names.message_type(what)) == names.DISCONNECT:
            raise ValueError("Disconnect is not a message that a client sends")
        return Await(member, reader.to_expect(msg_type, body, how == "no"), how)
    if body.empty or body.is_mapping:
        raise ValueError("name the message, as in `sends NewOrderSingle:`, or paste a FIX line")
    return Await(member, reader.pasted_to_expect(body, how == "no"), how)
