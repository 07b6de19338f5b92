"""The routes of classes. Only a server that records imports them, and with them SQLAlchemy."""

from flask import Flask

from idisc.web.api.classes.class_routes import classes
from idisc.web.api.classes.student_routes import student

BLUEPRINTS = (classes, student)


def register(app: Flask) -> None:
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
