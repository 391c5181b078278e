"""Tables and migrations, and the queries that read and write them."""
