"""The words with which files speak of time, in lower case and without accents."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


YEAR = _words("year jahr annee ano anno jaar ar aar vuosi rok aasta ev")
MONTH = _words("month monat mois mes mese maand manad maned kuukausi miesiac mesic kuu honap")
DAY = _words("day tag jour dia giorno dag paiva dzien doba den paev nap")
HOUR = _words("hour hr stunde heure hora ora uur timme tunti godzina godz hodina tund ura")
MINUTE = _words("minute minuto minuut minut minutt minuutti minuta perc")
INTERVAL = _words(
    "period interval periode periodo perioda periood intervall intervalle intervalo intervallo zeitraum okres "
    "jakso mtu quarter viertelstunde kwartier"
)
STAMP = _words(
    "date time stamp tstp ts dt datum uhrzeit zeit horodate horodatage temps fecha data orario horario tijd tijdstip "
    "dato tid tidpunkt tidspunkt klockslag klokkeslett aika aikaleima paivamaara pvm kellonaika czas cas kuupaev "
    "aeg kellaaeg laikas laiks ido idopont"
)
DATE = DAY | _words("date datum fecha data dato paivamaara pvm kuupaev")
TIME_OF_DAY = HOUR | _words("time uhrzeit zeit tijd tid stamp")
START = _words(
    "start begin from von beginn anfang debut inicio inicial desde inizio dalle aanvang fra fran alku alkaa alkaen "
    "poczatek zacatek algus kezdet"
)
END = _words(
    "end until bis ende fin final fim hasta fine alle eind einde slut slutt loppu paattyy paattymis koniec konec "
    "lopp vege"
)
SHORT_START = _words("ab van vanaf od dal")
SHORT_END = _words("to tot til till do ate al")
"""These mark a start or an end only as the first or last word of a heading that speaks of nothing but time."""
LOCAL = _words("local lokal locale lokale lokaal ortszeit paikallinen lokalny")
FILLER = LOCAL | _words(
    "ing ning s utc gmt of and at read valid settlement delivery iso stempel stampel punkt half index "
    "und mess liefer de du des der del della di da et la y e en och og ja i"
)
NEVER_NAMES = _words("date time stamp tstp day start begin from end until to ts dt datum uhrzeit zeit von bis")
"""A column of numbers under one of these is no member's."""
ZONE = _words("timezone zone zeitzone fuseau zona fuso tijdzone tidszon tidszone tidssone aikavyohyke strefa ajavoond")

ZONES = {
    **dict.fromkeys(["CET", "CEST", "MEZ", "MESZ"], "Europe/Brussels"),
    **dict.fromkeys(["EET", "EEST"], "Europe/Helsinki"),
    "WET": "Europe/Lisbon",
    "BST": "Europe/London",
    "AEST": "Etc/GMT-10",
}
"""What an abbreviation means in a heading, where CET stands for a clock that keeps summer time."""

_WEEKDAYS = (
    "monday mon mo montag lundi lunes lunedi maandag",
    "tuesday tue tues tu dienstag di mardi martes martedi dinsdag",
    "wednesday wed we mittwoch mi mercredi miercoles mercoledi woensdag",
    "thursday thu thur thurs th donnerstag do jeudi jueves giovedi donderdag",
    "friday fri fr freitag vendredi viernes venerdi vrijdag",
    "saturday sat sa samstag samedi sabado sabato zaterdag",
    "sunday sun su sonntag so dimanche domingo domenica zondag",
)
WEEKDAY_NUMBERS = {name: day for day, names in enumerate(_WEEKDAYS) for name in names.split()}
"""From 0 for Monday."""

_MONTHS = (
    "january januar janner janvier enero janeiro gennaio januari tammikuuta stycznia jaanuar",
    "february februar fevrier febrero fevereiro febbraio februari helmikuuta lutego veebruar",
    "march marz mrz mars marzo marco maart mrt marts maaliskuuta marca",
    "april avril abril aprile huhtikuuta kwietnia aprill",
    "may mai mayo maio maggio mei maj toukokuuta maja",
    "june juni juin junio junho giugno kesakuuta czerwca juuni",
    "july juli juillet julio julho luglio heinakuuta lipca juuli",
    "august aout agosto augustus augusti elokuuta sierpnia",
    "september septembre septiembre setembro settembre syyskuuta wrzesnia",
    "october oktober octobre octubre outubro ottobre lokakuuta pazdziernika oktoober",
    "november novembre noviembre novembro marraskuuta",
    "december dezember decembre diciembre dezembro dicembre desember joulukuuta grudnia detsember",
)
_SPELLED = {
    (name[:size], month)
    for month, names in enumerate(_MONTHS, start=1)
    for name in names.split()
    for size in ((None,) if name.endswith("kuuta") else (3, 4, None))
}
MONTH_NUMBERS = {name: month for name, month in _SPELLED if sum(name == other for other, _ in _SPELLED) == 1}
"""Names of months, and those of their abbreviations that mean one month in all these languages."""
