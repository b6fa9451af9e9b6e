"""FIX. Decoding and encoding are pure functions of text; only `binding` touches QuickFIX."""
