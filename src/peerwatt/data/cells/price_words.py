"""The words with which files speak of prices and money, in lower case and without accents."""

PRICE = "price|rate|tarif|preis|prix|precio|preco|prezzo|prijs|pris|hinta|hind|cena|ceny|kaina|pret|spot"
"""Parts of a heading."""
SIDES = {
    "import": "import|buy|bezug|achat|compra|acquisto|inkoop|afname|kjop|osto|zakup|nakup",
    "export": "export|sell|feedin|outgoing|einspeis|vente|venta|venda|vendita|teruglever|injecti|salg|myynti|sprzeda",
}
NO_MONEY = "^(currency|cost|value|import|export|buy|sell|vat|tax|mwst|btw|moms|mva|alv|iva|ttc|brutto|netto)$"
"""Words that may stand just before "/kWh" without being a unit."""
PER = "per|pro|par|por|pr|je|za"


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


HUNDREDTHS = _words(
    "p pence penny gbx c ¢ ct cts cnt cent cents centime centimes centimo centimos centesimi centavos centai centi "
    "eurct eurc ceur cteur eurcent eurocent eurocents eurocenti ore oere orer snt sentti senttia sent senti "
    "rp rappen gr grosz groszy hal haleru bani paise"
)
CODES = _words("gbp eur usd aud cad nzd chf sek nok dkk pln czk jpy inr huf ron bgn isk zar brl cny krw mxn sgd uah")
CURRENCIES = {code: code.upper() for code in CODES} | {
    **dict.fromkeys(["£", "p", "pence", "penny", "gbx", "pound", "pounds"], "GBP"),
    **dict.fromkeys(["€", "euro", "euros", "euroa", "eurot"], "EUR"),
}
WHOLE_UNITS = _words(
    "£ pound pounds € euro euros euroa eurot $ dollar dollars kr kronor kroner zl kc ft lei fr ¥ yen ₹"
)
WHOLE_UNITS |= CODES
SCALES = _words("k m milli kilo 01 001 100 1000")
"""Before a currency, these make it another unit."""
