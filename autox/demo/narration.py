"""A message from the venue, as a sentence."""

from autox.client import Message

_SIDES = {"1": "buy", "2": "sell"}
_DONE = {"1": "bought", "2": "sold"}


def narrate(message: Message) -> str:
    """Empty for a message that adds nothing to the story."""
    if message.type == "8":
        return _report(message)
    if message.type == "f":
        return _status(message)
    if message.type == "X":
        return "; ".join(_entry(entry) for entry in message.entries(268))
    if message.type == "D":
        order = f"{_SIDES[message[54]]} {message[38]} at {message[44]}"
        return f"P/A Order to {message[100]}: {order}, for {message[1]}'s account"
    if message.type in ("3", "9", "j") or (message.type == "U2" and not message[58].startswith("ok")):
        return f"refused: {message[58]}"
    return ""


def _report(message: Message) -> str:
    if int(message.get(32, 0)):
        where = f" on {message[30]}" if 30 in message else ""
        left = "" if message[151] == "0" else f", {message[151]} left"
        return f"{_DONE[message[54]]} {message[32]} at {message[31]}{where}{left}"
    what = {"0": "accepted", "4": "cancelled", "8": "refused", "D": "now"}.get(message[150], "reported")
    return f"order {what}" + (f": {message[58]}" if 58 in message else "")


def _status(message: Message) -> str:
    if message[326] in ("7", "8"):
        figures = f"{message[330]} to buy and {message[331]} to sell at {message[31]}"
        return f"IMBALANCE NOTICE, {'buy' if message[326] == '7' else 'sell'} side: {figures}"
    if message[326] == "17":
        return "the series is OPEN" + (f" at {message[31]}" if 31 in message else "")
    return f"not opening: {message[58]}"


def _entry(entry: Message) -> str:
    if 37 in entry:
        if entry[279] == "2":
            return ""
        side = "buy" if entry[269] == "0" else "sell"
        return f"sees an order to {side} {entry[271]} at {entry.get(270, 'market')} ({entry[58]})"
    kind = {"0": "bid", "1": "offer", "2": "trade"}[entry[269]]
    return f"{kind} {entry[270]} x {entry[271]}" if 270 in entry else f"no {kind}"
