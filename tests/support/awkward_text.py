"""A client that types one awkward text into every text field which the API's schemas describe."""

import copy
import functools
import itertools
import re

from fastapi.testclient import TestClient

MARK = "Zq"
TEXT = (
    "=Zq\"'><x-y>Zq&amp;{{7*7}}Zq{0}%s');DROP TABLE users;--]]></script>$\\x$/../ü,"
    "\r\nBcc: =?utf-8?q?=0D=0AX-Y:_1?=\r\nEND:VEVENT"
)
MISREADINGS = {
    "ZqZq": "its quotes or its tag were dropped",
    ">Zq&{": "its entity was read",
    "\"'>Zq": "its tag was read",
    "&gt;Zq": "it was escaped twice",
    "Bcc:X-Y": "it was decoded as a mail header",
    "49Zq": "it ran as a template",
}

_NEVER_SHOWN = re.compile("password|pass_phrase|content_base64|sha256|^code$|^key$")
_METHODS = {
    "calibrations": "vacuum-direct-comparison",
    "comparisons": "interlaboratory-comparison",
    "plans": "target-uncertainty-design",
}


def text_fields(schema, value, root, path=()):
    """Each as its path, and its model and name. With `...` as the value, all that the schema has."""
    if reference := schema.get("$ref"):
        schema = functools.reduce(dict.get, reference.split("/")[1:], root)
    for each in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        yield from text_fields(each, value, root, path)
    if "items" in schema and (value is ... or isinstance(value, list)):
        for index, each in enumerate([...] if value is ... else value):
            yield from text_fields(schema["items"], each, root, (*path, index))
    if "properties" in schema and _fits(schema, value):
        yield from _own_fields(schema, value, root, path)
    elif isinstance(schema.get("additionalProperties"), dict) and isinstance(value, dict):
        for name, each in value.items():
            yield from text_fields(schema["additionalProperties"], each, root, (*path, name))


def _own_fields(schema, value, root, path):
    for name, field in schema["properties"].items():
        if _is_text(field.get("items", {})):
            yield (*path, name), (schema["title"], f"{name}[]")
        elif not _is_text(field):
            yield from text_fields(field, ... if value is ... else value.get(name), root, (*path, name))
        elif not _NEVER_SHOWN.search(name):
            yield (*path, name), (schema["title"], name)


def _fits(schema, value):
    return value is ... or (isinstance(value, dict) and value.keys() <= schema["properties"].keys())


def _is_text(field):
    options = [each for each in field.get("anyOf", [field]) if each.get("type") != "null"]
    return not {"enum", "format", "const"} & {*field, *options[0]} and all(
        each.get("type") == "string" for each in options
    )


def _without_the_nearest(places, fault):
    """For a rule about several fields."""
    steps = fault.split(".")
    shared = {
        path: sum(list(map(str, path[:length])) == steps[:length] for length in range(len(path) + 1))
        for path in places
    }
    return {path: field for path, field in places.items() if shared[path] < max(shared.values())}


class AwkwardClient(TestClient):
    """A field that refuses the text gets it shorter, or else keeps the value that the test gave it."""

    def learn_schemas(self, caller):
        def by_id(kinds):
            return {each["id"]: each["schema"] for each in kinds}

        self.typed, self.lengths, self._count = set(), {}, itertools.count()
        self.description = caller.get("/openapi.json")
        kinds = caller.get("/equipment-kinds?limit=500")["items"]
        self.methods = {
            each["id"]: caller.get(f"/methods/{each['id']}")
            for each in caller.get("/methods?limit=500")["items"]
        }
        self._open_fields = {
            "properties": by_id(kinds),
            "details": by_id(event for kind in kinds for event in kind["event_kinds"]),
            "statement": by_id(caller.get("/statement-kinds?limit=500")["items"]),
            "inputs": by_id(self.methods.values()),
            "definition": {"procedures": caller.get("/procedures/schema")},
        }

    def body_schema(self, verb, pattern):
        operation = self.description["paths"].get(pattern, {}).get(verb.lower(), {})
        return operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("schema")

    def request(self, method, url, *, json=None, **sent):
        pattern = hasattr(self, "description") and self._pattern_of(str(url).removeprefix("/api/v1"))
        if json is None or not pattern or not (schema := self.body_schema(method, pattern)):
            return super().request(method, url, json=json, **sent)
        places = dict(text_fields(schema, json, self.description))
        places |= self._in_open_fields(json, pattern.split("/")[1])
        while True:
            places = {path: field for path, field in places.items() if self._takes_text(path, field)}
            self.last_body = self._filled(json, places)
            answer = super().request(method, url, json=self.last_body, **sent)
            if answer.is_success:
                self.typed |= set(places.values())
            if answer.status_code != 422 or not places:
                return answer
            if not self._learn_from(errors := answer.json()["errors"], places):
                places = _without_the_nearest(places, errors[0]["field"])

    def _takes_text(self, path, field):
        # A reason excludes its row, and some rows must be left.
        return self.lengths.get(field) != 0 and (path[-1] != "excluded" or path[-2] == 0)

    def _pattern_of(self, address):
        paths = sorted(self.description["paths"], key=lambda path: path.count("{"))
        return next(
            (path for path in paths if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", path), address)), None
        )

    def _in_open_fields(self, value, resource, path=()):
        """Those whose schema depends on a kind or a method."""
        found = {}
        for name, each in value.items() if isinstance(value, dict) else enumerate(value):
            if not isinstance(each, dict | list):
                continue
            if name not in self._open_fields:
                found |= self._in_open_fields(each, resource, (*path, name))
                continue
            kind = each.get("kind") or value.get("kind") or value.get("method")
            if schema := self._open_fields[name].get(kind or _METHODS.get(resource, resource)):
                found |= dict(text_fields(schema, each, schema, (*path, name)))
        return found

    def _filled(self, body, places):
        filled = copy.deepcopy(body)
        for (*path, name), field in places.items():
            holder = filled
            for step in path:
                holder = holder[step]
            # Some names must be unique.
            number = str(next(self._count))
            text = TEXT[: self.lengths.get(field, 999) - len(number)] + number
            if MARK not in str(holder.get(name)):
                holder[name] = [*holder.get(name, ()), text] if field[1].endswith("[]") else text
        return filled

    def _learn_from(self, errors, places):
        """Whether there is anything new to try."""
        before = dict(self.lengths)
        for error, (path, field) in itertools.product(errors, places.items()):
            if f"{error['field']}.".startswith(".".join(map(str, path)) + "."):
                longest = re.search(r"(?:longer than|at most) (\d+) characters", error["message"])
                self.lengths[field] = int(longest[1]) if longest and field not in before else 0
        return self.lengths != before
