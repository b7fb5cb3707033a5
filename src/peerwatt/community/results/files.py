"""The CSV files of a comparison. Each holds the table that it is named after."""

ABOUT_ALL = [
    "summary.csv",
    "advice/best_shares_saving.csv",
    "advice/price_range.csv",
    "advice/investments.csv",
    "advice/excess.csv",
]
NAMING_MEMBERS = [
    "bills.csv",
    "bill_items.csv",
    "advice/best_shares.csv",
    "advice/price_limits.csv",
    "advice/investment_owners.csv",
    "advice/leaving_groups.csv",
    "advice/shapley.csv",
]
"""A public archive holds none of these."""
CSV_FILES = [*ABOUT_ALL, *NAMING_MEMBERS]
