"""Setting letters on A4 pages. `pdf.py` is the way in."""
