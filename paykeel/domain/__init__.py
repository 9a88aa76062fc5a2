"""What payments are made of. Pure: nothing here does I/O or imports the rest of Paykeel."""
