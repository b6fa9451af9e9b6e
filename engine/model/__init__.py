"""What goes in, what comes out, and the market's state. It knows no rule."""
