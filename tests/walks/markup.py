"""Reading the markup that the server draws, as `[tag, properties, *children]`."""


def is_element(part):
    return isinstance(part, list) and len(part) > 1 and isinstance(part[1], dict) and part[0]


def elements(part):
    """All that are in a drawing, those in its menus too."""
    if is_element(part) and isinstance(part[0], str):
        yield part
    if isinstance(part, dict | list):
        for inner in part.values() if isinstance(part, dict) else part:
            if isinstance(inner, dict | list):
                yield from elements(inner)


def has_class(element, name):
    return name in element[1].get("className", "").split()


def find(part, name):
    return [element for element in elements(part) if has_class(element, name)]


def text_of(element):
    return element if isinstance(element, str) else "".join(map(text_of, element[2:]))


def texts(part, name):
    return list(map(text_of, find(part, name)))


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
