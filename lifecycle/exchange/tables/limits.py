"""How much an import will read. docs/files.md states the same figures."""

FILE_BYTES = 4_000_000_000
UNZIPPED_BYTES = 4_000_000_000
WORKBOOK_BYTES = 200_000_000  # unzipped. Its shared text has to be held in memory
ZIP_MEMBERS = 1_000
ROW_CHARACTERS = 100_000  # also for one tag or text in XML
COLUMNS = 500
SHEET_ROWS = 1_048_576  # Excel's own
TITLE_ROWS = 50  # above the headings
XML_DEPTH = 32
UNFINISHED_DAYS = 50_000  # of half-hours in long form, at any point in the file
ERRORS = 100_000
