"""Finds where a program that was written against an earlier OpenAPI description would now fail."""

_LOWER = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_UPPER = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


class Comparison:
    """What is sent must still be accepted, and what is answered must still have its fields and types."""

    def __init__(self, old_root, new_root):
        self._old_root, self._new_root, self._known = old_root, new_root, {}

    def of_routes(self):
        for path, operations in self._old_root["paths"].items():
            for verb, old in operations.items():
                new = self._new_root["paths"].get(path, {}).get(verb)
                for breach in self._of_operation(old, new) if new else [" has gone"]:
                    yield f"{verb.upper()} {path}{breach}"

    def _of_operation(self, old, new):
        if old["operationId"] != new["operationId"]:
            yield " has another operationId"
        yield from self.of_schema(_sent_to(old), _sent_to(new), is_sent=True)
        for status, answer in old["responses"].items():
            if status.startswith("2") and status not in new["responses"]:
                yield f" no longer answers {status}"
            elif status in new["responses"]:
                was, now = _by_type(answer), _by_type(new["responses"][status])
                yield from (f" {status}{each}" for each in self.of_schema(was, now, is_sent=False))

    def of_schema(self, old, new, *, is_sent):
        key = (old.get("$ref"), new.get("$ref"), is_sent)
        if key in self._known:
            return self._known[key]
        if all(key[:2]):
            self._known[key] = []  # A schema may hold itself.
        olds, news = _choices(old, self._old_root), _choices(new, self._new_root)
        table = [[list(self._of_choice(was, now, is_sent)) for now in news] for was in olds]
        needed = table if is_sent else zip(*table, strict=True)
        breaches = [each for row in needed for each in min(row, key=_distance)]
        if all(key[:2]):
            self._known[key] = breaches
        return breaches

    def _of_choice(self, old, new, is_sent):
        given, taken = (old, new) if is_sent else (new, old)
        types = (given.get("type"), taken.get("type"))
        if types[1] not in (None, types[0]) and types != ("integer", "number"):
            yield " has another type"
            return
        if is_sent:
            yield from _narrowings(old, new)
        for name in set(taken.get("required", [])) - set(given.get("required", [])):
            yield f".{name} is now {'required' if is_sent else 'optional'}"
        for name, was in old.get("properties", {}).items():
            now = new.get("properties", {}).get(name)
            found = [" has gone"] if now is None else self.of_schema(was, now, is_sent=is_sent)
            if is_sent and now and "default" in was and was["default"] != now.get("default"):
                found = [*found, " has another default"]
            yield from (f".{name}{each}" for each in found)
        for part in ("items", "additionalProperties"):
            if isinstance(old.get(part), dict) and isinstance(new.get(part), dict):
                yield from (f"[]{each}" for each in self.of_schema(old[part], new[part], is_sent=is_sent))


def _distance(breaches):
    return " has another type" in breaches, len(breaches)


def _narrowings(old, new):
    was, now = _values_of(old), _values_of(new)
    if now is not None and (was is None or any(each not in now for each in was)):
        yield " takes fewer values"
    for limit in (*_LOWER, *_UPPER):
        tighter = max if limit in _LOWER else min
        if limit in new and (limit not in old or tighter(old[limit], new[limit]) != old[limit]):
            yield f" has a tighter {limit}"
    if new.get("pattern") not in (None, old.get("pattern")):
        yield " has another pattern"


def _values_of(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum")


def _choices(schema, root):
    if "$ref" in schema:
        named = root
        for step in schema["$ref"].split("/")[1:]:
            named = named[step]
        return _choices(named, root)
    parts = schema.get("anyOf") or schema.get("oneOf")
    return [each for part in parts for each in _choices(part, root)] if parts else [schema]


def _by_type(message):
    return {"properties": {kind: each.get("schema", {}) for kind, each in message.get("content", {}).items()}}


def _sent_to(operation):
    """Its parameters and its body, as one object."""
    parts = {each["name"]: each for each in operation.get("parameters", [])}
    if body := operation.get("requestBody"):
        parts["body"] = body | {"schema": _by_type(body)}
    return {
        "properties": {name: each["schema"] for name, each in parts.items()},
        "required": [name for name, each in parts.items() if each.get("required")],
    }
