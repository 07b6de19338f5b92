"""The record of classes in a database. Importing any of its modules imports SQLAlchemy."""
