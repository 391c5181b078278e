"""Reading and writing tables, whoever made them: encodings, sheets, headings and cells."""
