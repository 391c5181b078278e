"""The public API, and all that the command line and the web may use. Start reading at `backoffice`."""
