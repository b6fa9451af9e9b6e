"""A member that the scenario does not play: someone's own client, which it waits for and watches."""
