"""The words that meters' exports use, in lower case and without accents.

A phrase is written as one word (`feedin`), and compounds are taken apart (`netz` + `bezug`). Each line is a
language or a family: English; German and Dutch; French, Spanish, Portuguese, Italian and Romanian; the Nordic
languages; Finnish and the Baltic languages; the Slavic languages, Hungarian, Greek, Turkish and Japanese.
"""

IMPORT = """
    import imports imported importing fromgrid fromthegrid purchased purchase bought delivered kwhin energyin
    bezug bezogen bezogene bezogener vomnetz entnahme afname afgenomen levering geleverd
    soutirage soutiree soutire prelevement importada importacion importacao prelevata prelievo prelievi
    uttag uttak kopt kjopt kob kobt
    osto ostettu verkosta vorgust
    pobor pobrana pobranej pobrane odber odberu prejeta vetelezes vetelezett απορροφηση cekis 買電 買電量
"""
EXPORT = """
    export exports exported exporting togrid tothegrid feedin fedin returned return sold received surplus
    kwhout energyout
    einspeisung einspeise eingespeist eingespeiste insnetz rucklieferung ruckspeisung netzlieferung uberschuss
    injectie teruglevering teruggeleverd terug
    injection injectee injecte vertida vertido excedente excedentes exportada exportacion exportacao inyeccion
    inyectada injecao injetada immessa immissione immissioni ceduta
    inmatning inmatad innmating leveringtilnet leveret overskud overskudd overskott sald solgt salg
    myynti myyty verkkoon ylijaama vorku
    oddanie oddana oddanej oddane wprowadzona dodavka dodavky pretok betaplalas betaplalt εγχυση veris 売電 売電量
"""
CONSUMPTION = """
    consumption consumed load pload demand usage use used homeconsumption houseconsumption homeusage
    verbrauch verbrauchte hausverbrauch verbruik
    consommation conso consommee consumo consumos consumida consumi consumata consum
    forbruk forbrug forbrukning anvandning
    kulutus tarbimine tarbitud paterins suvartojimas
    zuzycie spotreba spotreby poraba potrosnja fogyasztas καταναλωση tuketim потребление споживання
    使用量 消費
"""
GENERATION = """
    generation generated production produced pv solar wind yield output photovoltaic
    erzeugung erzeugt erzeugte ertrag produktion photovoltaik opwek opwekking opgewekt opbrengst productie
    produite produccion generacion generada producida producao produzida geracao produzione prodotta
    produksjon
    tuotanto tootmine toodetud razosana gamyba
    produkcja generacja vyroba vyroby proizvodnja termeles παραγωγη uretim генерация 発電 発電量
"""
NET = "net netto nette neta saldo balance netotettu bilans"
GRID = "grid mains netz reseau red rede rete nett verkko siec sieci"

QUANTITY = """
    value values energy power electricity electric electrical elec active reading amount quantity average avg
    mean volume
    wert werte energie leistung strom wirk arbeit menge lastgang waarde vermogen elektriciteit stroom hoeveelheid
    valeur puissance electricite valor energia potencia activa ativa valore potenza attiva
    verdi vaerdi varde energi effekt volum maengde mengde mangd kvantitet
    maara arvo sahko siirto teho kogus
    wartosc ilosc moc czynna czynnej hodnota vykon cinna energija ertek
"""
CUMULATIVE = """
    cumulative cumulated accumulated counter lifetime index meterreading runningtotal
    zahlerstand zaehlerstand kumuliert meterstand tellerstand
    cumul cumulee acumulado acumulada lectura leitura lettura
    malerstand matarstallning
    mittarilukema
"""
TOTAL = "total totals sum gesamt summe totaal totale totalt summa yhteensa kokku suma razem celkem"
FILLER = """
    of in the from to for per by and at interval hourly half halfhourly hh measured metered actual real ac first last
    general natural
    vom von ins im aus der gemessen gemessene gemessener mess viertelstunde van het
    de du la le en moyenne atteinte brute del da do di dalla registado registada medido medida horaria
    fra til av malt el
    po przed bilansowaniu bilansowaniem
"""
SUBJECT = "meter system site inverter sensor zahler anlage compteur"
"""What is measured. Alone it names no member, but `Meter 2` does."""

PART = """
    peak offpeak onpeak midpeak shoulder day night low high normal
    ht nt hochtarif niedertarif tag nacht dag dal piek laag hoog normaal
    hp hc heurespleines heurescreuses punta llano valle ponta cheias vazio
    natt nat
    paiva yo paev oo
    dzien noc vt
"""
"""Tariff periods, whose registers add up to the whole."""
CONTROLLED = "controlledload dedicatedcircuit"
"""A circuit with a register of its own, which the main register leaves out."""
NUMBERED_PART = "t l tariff tarif tarief tarifa tariffa taryfa rate phase fase fas fascia strefa zone periodo"
"""Words that make a part of the number after them, as in `T1` and `phase 2`."""

OTHER_FLOWS = {
    "reactive power": """reactive reactiva reativa reattiva reaktiv reactief blind qload inductive capacitive
        inductief capacitief induttiva capacitiva indutiva inductiva loisteho loisenergia bierna biernej jalova
        apparent apparente schein kvar kvarh varh var mvar mvarh kva kvah va vah""",
    "gas, water or heat": """gas gaz gass kaasu plyn erdgas aardgas water wasser eau agua acqua vatten therms therm
        fernwarme fjernvarme fjarrvarme kaukolampo m3 ft3 ccf""",
    "a flow within the home": """selfconsumption selfconsumed selfuse eigenverbrauch direktverbrauch direktverbraucht
        eigendeckung autoconsumo autoconsumida autoconsommation autoconsumata zelfverbruik eigenverbruik egenforbruk
        egenforbrug autocons autokonsumpcja consumeddirectly battery batteries powerwall
        batterie batterij bateria batteria akku speicher""",
}
"""What a meter may count besides the electricity that a member uses and makes."""
OTHER_FACTS = {
    "money": """cost costs price charge charges eur gbp usd chf sek nok dkk pln czk kr pence kosten preis betrag prijs
        bedrag cout prix montant coste precio importe custo preco costo prezzo kostnad pris hinta hind koszt cena""",
    "no energy": """voltage volt volts amps ampere frequency hz powerfactor spannung spanning tension temperature temp
        temperatur temperatuur temperatura lampotila humidity irradiance irradiation soc co2 carbon capacity kwp
        min max minimum maximum percent efficiency forecast prognose windspeed duration resolution postcode
        status quality flag qualitat kvalitet laatu estado etat serial""",
}
STATISTICS = "min max minimum maximum forecast prognose capacity"
"""Of the other facts, those that may be in a unit of energy or power."""
OTHER_UNITS = "m3 ft3 ccf therms kvar kvarh varh kva kvah eur gbp usd chf sek nok dkk pln czk hz kwp"
ADDRESS = """
    street st road rd lane avenue way close court house cottage view hall mill family strasse weg straat
    lodge villa terrace ltd plc llc inc gmbh bv
"""
"""After one of these, `Gas`, `Price` or `Solar` is part of a name."""
DWELLING = """
    home household flat apartment unit member customer building farm shop block floor roof meter site
    haus haushalt wohnung familie hof huis woning maison famille logement casa piso familia famiglia hus talo dom
"""
"""Beside one of these, an unknown word is a member's name."""

PREMISES = "school church office bakery cafe pub library club shop farm hall cottage street roof turbine hydro"
"""A heading with one of these names a member."""
BEFORE_A_NAME = "energy power electricity elec the mr mrs ms dr"
"""The English words for a direction are all listed, so an unknown word beside one of these is a name."""
NO_NAMES = """
    value values energy electricity active amount quantity total average mean consumption consumed load demand import
    imported usage use used verbrauch generation generated production pv export exported yield output erzeugung
    cost costs kosten voltage frequency temperature temperatur humidity irradiance co2 forecast
"""
"""A column headed by one of these alone is never taken for a member."""
NAMES_OR_QUANTITIES = "power reading grid net energie energia energi strom leistung wert waarde valeur valor"
"""Among members, a column headed by one of these alone may be one more, or their sum."""

MEMBER_HEADINGS = """
    mpxn nmi icp esiid servicepoint meteringpoint meteringpointid account accountnumber
    zahlpunkt zaehlpunkt zahlpunktnummer zahlpunktbezeichnung messpunkt marktlokation messlokation malo zahlernummer
    zahler haushalt kunde teilnehmer mitglied ean eancode codeean aansluiting
    prm pdl identifiantprm pointdelivraison compteur cups cpe contador pod codicepod cliente
    malepunkt malepunktid malepunktsid malernummer anlaggningsid anlaggning matpunkt matpunktid
    mittauspisteentunnus kayttopaikka kayttopaikkatunnus eic mootepunkt
    ppe nrppe kodppe licznik merilnomesto
"""
SENSOR_HEADINGS = "entityid statisticid entity sensor series"
"""Columns that name either members or one member's registers."""
REGISTER_HEADINGS = """
    type register registertype direction flow flowdirection energydirection channel readtype usagetype readingtype
    measurement
    measurementtype quantity category consumptioncategory fuel commodity description ratetypedescription obis obiscode
    typ richtung energierichtung kennzahl richting soort
    sens registre grandeur grandeurmetier grandeurphysique tipo magnitud sentido
    retning riktning malenavn
    suunta suund
    rodzaj kierunek smer
"""
UNIT_HEADINGS = """
    unit units uom unitofmeasure unitofmeasurement
    einheit masseinheit eenheid
    unite unidad unidade unita unitadimisura
    enhet enhed maleenhed maleenhet
    yksikko yksikkotyyppi uhik
    jednostka jednotka enota mertekegyseg
"""
