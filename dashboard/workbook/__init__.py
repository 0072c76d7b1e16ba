"""A workbook’s cells: their formulas, what depends on what, and recalculation."""
