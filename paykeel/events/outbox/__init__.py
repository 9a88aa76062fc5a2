"""An event, and an entry for each of its destinations, are written in the commit that caused them."""
