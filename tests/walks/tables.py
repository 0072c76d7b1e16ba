"""Small made-up tables, different for each seed."""

from datetime import date, timedelta

import pandas as pd

ROLES = {"sales": "Sum of", "quantity": "Sum of", "price": "Average", "stock": "Max"}
"""How a summary of each is expected to start."""


def random_table(chance):
    """Text is in lower case, so that its order is Python's. The index is the row's id."""

    def some(values, blanks=0.08):
        return [None if chance.random() < blanks else values() for _ in range(size)]

    size, days = chance.randint(30, 70), chance.choice([40, 500, 1400])
    scale, least = chance.choice([1, 100, 10_000, 10_000_000]), chance.choice([-0.3, 0])
    regions = ["east", "north", "south", "west <b>", "far north west"][: chance.randint(2, 5)]
    products = ["bolt", "cog", "drill", "file", "gear", "hinge", "nut", "saw"]
    table = pd.DataFrame(
        {
            "order id": range(1001, 1001 + size),
            "region": some(lambda: chance.choice(regions)),
            "product": some(lambda: chance.choice(products[: chance.randint(2, 8)]), 0),
            "sold": some(lambda: date(2022, 11, 20) + timedelta(chance.randrange(days))),
            "sales": some(lambda: round(scale * 40 * (chance.random() ** 3 + least) + 0.37, 2)),
            "quantity": some(lambda: chance.randint(1, 14), 0),
            "price": some(lambda: round(chance.uniform(2, 90), 2)),
            "stock": some(lambda: chance.randrange(5000), 0),
            "rating": some(lambda: chance.randint(1, 5)),
            "won": some(lambda: chance.randint(0, 1), 0),
        }
    )
    if chance.random() < 0.3:  # As a state's row is among its counties'.
        amounts = ["sales", "quantity"]
        table.loc[9, ["product", *amounts]] = ["lot", *table.drop(9)[amounts].sum().round(2)]
    return table.assign(sold=pd.to_datetime(table["sold"]))


def as_csv(table):
    return table.to_csv(index=False, float_format="%.12g").encode()
