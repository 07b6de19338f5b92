"""The routes of classes. Only a server that records imports them, and with them SQLAlchemy."""

from flask import Flask

from idisc.web.api.classes import reading_ahead
from idisc.web.api.classes.class_routes import classes
from idisc.web.api.classes.live_routes import live
from idisc.web.api.classes.monitoring_routes import monitoring
from idisc.web.api.classes.path_routes import paths
from idisc.web.api.classes.student_routes import student

BLUEPRINTS = (classes, student, monitoring, live, paths)


def register(app: Flask) -> None:
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    app.after_request(reading_ahead.after_page)
