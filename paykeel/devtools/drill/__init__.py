"""`paykeel drill`: mixed traffic while everything is broken in turn, and then an audit from outside."""
