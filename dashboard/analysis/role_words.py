"""The words in a column's name that hint at its role."""

import re


def words_in(name: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)]


IDS = set(words_in("id key code sku uuid guid ref reference serial isbn ean phone"))
NUMBERED = set(
    words_in(
        "account batch client customer department dept employee flight invoice item order part "
        "product room route store student supplier ticket vendor"
    )
)
"""A column of whole numbers that is called after one of these says which one it is."""
KINDS = set(words_in("type kind class category group status flag band tier"))
YEARS = set(words_in("year yr fy season vintage"))
PARTS_OF_DATES = set(words_in("quarter qtr month week weekday day hour minute period"))
COORDINATES = set(words_in("lat latitude lon lng longitude"))
POSTCODES = set(words_in("zip zipcode postal postcode fips"))
PLACES = set(
    words_in(
        "continent country nation state province region county territory district area city town "
        "borough neighbourhood neighborhood location airport origin dest destination"
    )
)
AMOUNTS = set(
    words_in(
        "amount amt value sum count quantity qty units sales revenue turnover income profit cost "
        "costs spend expense expenses budget actual tax fee fees paid payment debit credit "
        "orders visits views clicks cases deaths tests reviews passengers hours volume"
    )
)
RATES = set(
    words_in(
        "rate ratio percent percentage pct share mean average avg median min minimum max maximum "
        "per percap price fare discount margin yield rating ratings score stars grade index rank "
        "age delay duration distance speed height length width depth mass temperature temp "
        "pressure humidity expectancy availability"
    )
)
LEVELS = set(
    words_in("cumulative cum cumul running ytd balance stock inventory population pop headcount")
)
PERIOD = re.compile(
    r"(?i)((jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember"
    r"|ober|ember)?|q[1-4]|fy|month|week|year)?[\W\d]*((q[1-4])[\W\d]*)?"
)
"""A budget's headings: Jan, Q1 2024, 2024-03."""
