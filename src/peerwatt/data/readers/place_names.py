"""The words by which a diary names home and work."""

import numpy as np
import pandas as pd

from peerwatt.data.cells.table import normalise
from peerwatt.data.readers.car_trips import places
from peerwatt.text import unaccented


def plain_name(name: str) -> str:
    """Return a name without its case, accents, spaces and punctuation."""
    return normalise(unaccented(name))


_HOME = (
    "home,at home,my home,my house,residence,zuhause,nach hause,daheim,heim,wohnung,wohnort,maison,à la maison,"
    "domicile,chez moi,casa,a casa,en casa,em casa,mi casa,hogar,domicilio,abitazione,thuis,huis,naar huis,hjem,hjemme,"
    "hem,hemma,koti,kotona,kodu,dom,doma,domov,domů,otthon,acasă,дом,σπίτι,自宅,家"
)
_WORK = (
    "work,at work,workplace,office,arbeit,arbeitsplatz,büro,travail,bureau,trabajo,oficina,trabalho,lavoro,ufficio,"
    "werk,kantoor,arbejde,arbeid,arbete,jobb,työ,töö,praca,práce,munka"
)
_HOME_NAMES, _WORK_NAMES = ({plain_name(name) for name in names.split(",")} for names in (_HOME, _WORK))


def places_named(names: pd.Series) -> np.ndarray:
    """Return `home`, `work` or `other` for each name."""
    codes, distinct = pd.factorize(names)
    plain = pd.Series([plain_name(name) for name in distinct], dtype=object)
    return places(plain.isin(_HOME_NAMES), plain.isin(_WORK_NAMES))[codes]
