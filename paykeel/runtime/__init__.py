"""What every process needs: settings, keys, logs, and clients for Temporal and HTTP."""
