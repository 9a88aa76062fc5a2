"""Bills usage in arrears: its periods, its lines, prepaid credit and thresholds."""
