"""The French, Spanish and German words of a count, in English."""

import re
import unicodedata
from functools import lru_cache

_FOREIGN = {
    "north": "nord|norte|norden",
    "south": "sud|sur|suden|sued",
    "east": "est|este|ost|osten",
    "west": "ouest|oeste|westen",
    "left": "gauche|izquierda|izq|links|linksabbieger",
    "thru": "tout droit|toutdroit|recto|de frente|directo|geradeaus",
    "right": "droite|derecha|rechts|rechtsabbieger",
    "uturn": "demi.tour|retorno|vuelta en u|wender",
    "time": "heure|hora|uhrzeit|zeit|horodatage|debut|inicio",
    "period": "periode|periodo",
    "date": "fecha|datum",
    "name": "nom",
    "intersection": "carrefour|interseccion|cruce|knoten|knotenpunkt|kreuzung",
    "approach": "approche|acceso|zufahrt",
    "direction": "direccion|sentido|richtung",
    "movement": "mouvement|movimiento|giro|virage",
    "class": "classe|categorie|clase|categoria|klasse|fahrzeugart",
    "count": "compte|debit|cantidad|conteo|volumen|anzahl",
    "total": "totaux|totales|summe|gesamt|tous|todos",
    "vehicles": "vehicules?|vehiculos?|fahrzeuge|kfz",
    "light": "legers?|ligeros?|livianos?",
    "cars": "voitures?|coches?|carros?|automoviles|turismos|pkw",
    "vans": "camionnettes?|camionetas?|furgonetas?|lieferwagen|lfw",
    "motorcycles": "motos?|motocyclettes?|motocicletas?|krad|motorrad|motorrader",
    "trucks": "poids lourds?|camions?|camiones|lkw|lastzug|porteurs?|articules?",
    "heavy": "lourds?|pesados?|schwerverkehr",
    "buses": "autobus|autobuses|autocars?|busse",
    "pedestrians": "pietons?|ecoliers?|peatones|peaton|fussganger|fussgaenger",
    "bicycles": "velos?|cyclistes?|bicicletas?|ciclistas?|fahrrad|fahrrader|radfahrer|rad",
}
_ANY = re.compile("|".join(rf"\b(?P<{word}>{others})\b" for word, others in _FOREIGN.items()))


@lru_cache(maxsize=4096)
def in_english(text: str) -> str:
    """In lower case, with no accents, and with a space wherever a new word starts."""
    letters = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", letters).casefold()
    return _ANY.sub(lambda found: found.lastgroup or "", spaced)
