"""The module that defines each of the names that `import peerwatt` offers."""

MODULES = {
    "Community": "api.community",
    "Comparison": "api.comparison",
    "InputError": "errors",
    "Market": "community.settlement.own_market",
    "Results": "api.studies",
    "Trades": "community.settlement.own_market",
    "compare": "api.comparison",
    "read": "api.reading",
    "reproduce": "api.studies",
    "score": "api.scoring",
    "score_figure": "api.scoring",
    "testbed": "api.testbeds",
}
