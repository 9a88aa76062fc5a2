"""The PDFs of invoices and credit notes."""
