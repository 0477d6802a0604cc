"""Sets formulas as plain text, MathML and Typst."""
