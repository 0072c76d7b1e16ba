"""Reading the markup that the server draws, as `[tag, properties, *children]`."""


def elements(part):
    """All that are in a drawing, those in its menus too."""
    waiting = [part]
    while waiting:
        if type(part := waiting.pop()) is dict:
            waiting += [one for one in reversed(part.values()) if type(one) in (dict, list)]
        elif type(part) is list:
            if len(part) > 1 and type(part[0]) is str and type(part[1]) is dict:
                yield part
            waiting += [one for one in reversed(part) if type(one) in (dict, list)]


def has_class(element, *names):
    return not set(names).isdisjoint(element[1].get("className", "").split())


def find(part, *names):
    return [element for element in elements(part) if has_class(element, *names)]


def text_of(element):
    return element if isinstance(element, str) else "".join(map(text_of, element[2:]))


def texts(part, *names):
    return list(map(text_of, find(part, *names)))


def offered(part, chance, columns):
    """The gestures of every button, menu, double-click, drop-down list and list of columns."""
    for _, properties, *_ in elements(part):
        for action in filter(None, map(properties.get, ("act", "twice", "chosen"))):
            if action["do"] == "gesture" and "options" in properties:
                yield {**action["gesture"], "text": chance.choice(properties["options"])[0]}
            elif action["do"] == "gesture":
                yield action["gesture"]
            elif action["do"] == "pick":
                yield {**action["gesture"], "column": chance.choice(columns)}
