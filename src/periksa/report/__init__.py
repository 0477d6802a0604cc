"""Turns an audit into a report: its views, maths, pictures and writers. The templates are in `reports/`."""
