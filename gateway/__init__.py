"""Everything around the market: FIX, the journal, settings and the tools."""
