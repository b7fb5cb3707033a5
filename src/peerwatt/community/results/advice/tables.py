"""All the advice, as tidy tables. docs/advice.md explains their columns."""

from collections.abc import Mapping

from peerwatt.arrays import Floats
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.description.schemes import scheme_of
from peerwatt.community.results.advice.investment import investment_tables
from peerwatt.community.results.advice.leaving import leaving_tables
from peerwatt.community.results.advice.price_range import price_tables
from peerwatt.community.results.advice.shares import share_tables
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.invoice import Items
from peerwatt.community.settlement.markets import KEYS
from peerwatt.data.cells.tidy import Tables


def _key_to_advise_on(accounts: Accounts, savings: Mapping[str, Floats]) -> str:
    """Return the lawful key that saves most of those compared; or, if none was, the first that applies."""
    scheme, members = accounts.community.setup.scheme, len(accounts.community.names)
    lawful = [key for key in (scheme_of(scheme).keys_for(members) if scheme else KEYS) if key in KEYS]
    if compared := {key: savings[key].sum() for key in lawful if key in savings}:
        return next(key for key, saving in compared.items() if saving > max(compared.values()) - WORSE_OFF)
    return next((key for key in lawful if not KEYS[key].why_not(accounts.plant)), "key_pro_rata")


def advice_tables(
    accounts: Accounts, terms: TermKeys, burdens: Mapping[str, Floats], items: Mapping[str, Items]
) -> Tables:
    """`burdens` holds, by market, each member's bill plus its inconvenience, and `items` the bills' lines."""
    alone = accounts.baseline.bills + accounts.baseline.inconvenience
    savings = {market: alone - burden for market, burden in burdens.items() if market != "grid"}
    key = _key_to_advise_on(accounts, savings)
    return {
        **share_tables(accounts, terms),
        **price_tables(accounts, key),
        **investment_tables(accounts, terms, key),
        **leaving_tables(accounts, savings, items),
    }
