"""`paykeel drill`: sends mixed traffic while each component fails in turn, then audits the results."""
