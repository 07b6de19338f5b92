"""The record of classes, in a database. Most of its modules import SQLAlchemy."""
