"""Tables and migrations, and every query, in a module for each subject. No other floor imports SQLAlchemy."""
