"""One trade: who shares in it, and what it sets off."""
