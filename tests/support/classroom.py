"""A class and its students, over HTTP."""

import secrets
import time

import requests

from instructor import BEARER


def now_ms():
    return round(time.time() * 1000)


def answered(reply):
    assert reply.ok, reply.text
    return reply.json()


class Classroom:
    """Makes a class, unless it is given the `id_` of one. `settings` are totalsOnly and keepDays."""

    def __init__(self, server, map_name, name="Spring term", headers=BEARER, id_=None, **settings):
        self.server, self._headers = server, headers
        self._classes = f"/api/maps/{map_name}/classes"
        if not id_:
            body = {"name": name, **settings}
            made = answered(requests.post(server.url + self._classes, json=body, headers=headers, timeout=90))
            id_, self.link = made["id"], made["link"]
        self.id = id_
        self.path = f"{self._classes}/{id_}"

    def ask(self, method, route="", **options):
        """As its instructor."""
        address = f"{self.server.url}{self.path}/{route}".rstrip("/")
        return requests.request(method, address, **{"headers": self._headers, "timeout": 90} | options)

    def join(self, secret=None, server=None):
        return Student(self, secret, server).join()


class Student:
    """`secret` may be a portal's pass."""

    def __init__(self, room, secret=None, server=None):
        self._room, self.server = room, server or room.server
        self.secret = secret or secrets.token_urlsafe(24)

    def ask(self, method, route="", **options):
        address = f"{self.server.url}{self._room.path}/me/{route}".rstrip("/")
        headers = {"Authorization": f"Bearer {self.secret}"}
        return requests.request(method, address, headers=headers, timeout=90, **options)

    def join(self):
        member = answered(self.ask("POST"))["member"]
        self.pseudonym, self.epoch = member["pseudonym"], member["epoch"]
        return self

    def batch(self, *done):
        """Each of `done` is a topic and an action."""
        now = now_ms()
        events = [
            {"id": secrets.randbits(53), "topic": topic, "action": action, "at": now}
            for topic, action in done
        ]
        return {"epoch": self.epoch, "sent": now, "events": events}

    def send(self, *done):
        return answered(self.ask("POST", "events", json=self.batch(*done)))["stored"]

    def search(self, *texts):
        searches = [{"id": secrets.randbits(53), "text": text} for text in texts]
        return answered(self.ask("POST", "searches", json={"searches": searches}))["stored"]

    def events(self):
        return [(event["topic"], event["action"]) for event in answered(self.ask("GET", "data"))["events"]]
