"""The public API, and all that the command line and the web may use. Start reading at `backoffice`.

Nothing is imported here, so that a command which needs no book does not wait for the database's libraries.
"""
