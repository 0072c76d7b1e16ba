"""The one formula language, of calculated columns and criteria, and Excel's number formats."""
