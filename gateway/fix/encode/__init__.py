"""From events to messages. Each function gives a MsgType and a body that the stock dictionary accepts."""
