"""Which code page a few names are in.

A wrong page mostly spells what no language would: two scripts in a word, a capital at its end, or
letters of two alphabets. Among the pages that pass that test, chardet's letter counts decide.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

WESTERN = "cp1252"

# Each page, and how much likelier it is than another, all else being equal.
_PAGES = {WESTERN: 2.0, "cp1251": 1.5, "koi8-r": 0.7, "cp866": 0.7, "cp850": 0.7, "mac_roman": 0.6}
_PAGES |= dict.fromkeys(("cp1250", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"), 1.0)
_PAGES |= dict.fromkeys(("cp932", "cp949", "gb18030", "cp950"), 1.0)
_ALPHABETS = (
    *("àâæçèéêëîïôùûüÿœ", "àáâãçéêíóôõú", "áéíñóúü", "àçèéíïòóúü", "àèéìòù", "äöüß", "åæøéäö"),
    *("áéíóúýæöðþ", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž"),
    *("ăâîşţ", "âçğıi̇îöşûü", "ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
)
_SYMBOLS = "°ºªµ²³«»’‘“”„–—…€№·×±½´§©®\xa0　、。・（）"
_SCRIPTS = {"HIRAGANA": "CJK", "KATAKANA": "CJK", "KATAKANA-HIRAGANA": "CJK", "IDEOGRAPHIC": "CJK"}
_SCRIPTS |= {"FULLWIDTH": "CJK"}
_WORD_END = re.compile(rb"[\x80-\xff][\x40-\xff]{0,200}")
_WORD_START = re.compile(rb"[A-Za-z]*\Z")
_MOST_WORDS = 300
_CLEAR_LEAD = 3.0
_FEW_BYTES = 6  # too few for any lead to be clear
_ICELANDIC = 0.25  # Turkish and Lithuanian look like it in the Western page, and are commoner.


class Guess(NamedTuple):
    page: str
    doubtful: bool  # another page spells other words, and nearly as well
    example: str


def guess(data: bytes) -> Guess:
    """The page of text that is not Unicode."""
    words = (
        _WORD_START.findall(data[max(end.start() - 20, 0) : end.start()])[0] + end[0]
        for end in islice(_WORD_END.finditer(data), 20 * _MOST_WORDS)
    )
    return _guess(tuple(dict.fromkeys(words))[:_MOST_WORDS])


@lru_cache(maxsize=16)
def _guess(words: tuple[bytes, ...]) -> Guess:
    texts = {page: [word.decode(page, "replace") for word in words] for page in _PAGES}
    western = " ".join(texts[WESTERN])
    if all(one.isascii() or one in _SYMBOLS for one in western) and _is_spelling(western):
        return Guess(WESTERN, False, "")
    sound = {
        page: sum(_is_spelling(text) and _is_common(text, page) for text in texts[page])
        for page in _PAGES
    }
    merits = {
        page: _PAGES[page] * _likeness(" ".join(texts[page]), page)
        for page in _PAGES
        if sound[page] >= 0.9 * max(sound.values())
    }
    if WESTERN in merits and re.search("[ðþý]", western.lower()):
        merits[WESTERN] *= _ICELANDIC
    high = sum(byte > 127 for byte in b"".join(words))
    if "gb18030" in merits and sound["cp949"] == len(words):
        # Four in ten Chinese letters lie beyond the Korean ones, and here none does.
        merits["cp949"] = max(merits["cp949"], merits["gb18030"] * min(1.25**high, 50) / 2)
    best = max(merits, key=(merits if high > 2 or WESTERN in merits else _PAGES).__getitem__)
    rivals = [page for page in merits if texts[page] != texts[best]]
    few = sum(map(len, words)) < _FEW_BYTES or len({*b"".join(words)} - {*range(128)}) < 2
    close = [page for page in rivals if few or _CLEAR_LEAD * merits[page] >= merits[best]]
    if (
        WESTERN in close
        and sound[WESTERN] == len(words)
        and not re.search("[ðþý]", western.lower())
    ):
        best, close = WESTERN, [best]
    pairs = zip(texts[best], texts[close[0] if close else best], strict=True)
    example = next((ours for ours, theirs in pairs if ours != theirs), texts[best][0])
    return Guess(best, bool(close) or 2 * sound[best] < len(words), example)


def _is_common(text: str, page: str) -> bool:
    """Any two bytes are some letter in these pages, but mostly one that nobody uses."""
    if page == "cp949":
        return all(
            one.isascii() or len(one.encode("euc_kr", "ignore")) == 2 for one in text
        ) and not re.search("[\u3400-\u9fff\uf900-\ufaff]", text)
    return page != "gb18030" or 2 * text.encode("gb2312", "replace").count(b"?") < len(text)


def _is_spelling(text: str) -> bool:
    return all(map(_is_word, re.split(rf"[\x00-\x40\[-`{{-\x7f{_SYMBOLS}]+", text))) and not (
        re.search(r"[^\W\d][°ºª²³«»“”„…€№×±½§©®][^\W\d]", text)
    )


def _is_word(word: str) -> bool:
    if word.isascii():
        return True
    if not all(unicodedata.category(letter)[0] in "LM" for letter in word):
        return False
    names = {unicodedata.name(letter, "?").split()[0] for letter in word}
    scripts = {_SCRIPTS.get(name, name) for name in names}
    if len(scripts) > 1 or "HALFWIDTH" in scripts:
        return False
    if word[1:] != word[1:].lower() and not word.replace("ß", "").isupper():
        return False
    if scripts != {"LATIN"}:
        return not re.search("ς.|[ךםןףץ].", word)  # letters that only end a word
    accented = [letter for letter in word.lower() if not letter.isascii()]
    fits = any(set(accented) <= set(alphabet) for alphabet in _ALPHABETS)
    return fits and len(set(accented)) <= max(0.75 * len(word), 1)


def _likeness(text: str, page: str) -> float:
    """To the languages of that page. The counts are of running text, which has few capitals."""
    import chardet

    data = text.lower().encode(page, "ignore")
    found = chardet.detect_all(
        data,
        ignore_threshold=True,
        include_encodings=[page],
        no_match_encoding=page,
        empty_input_encoding=page,
    )
    return max(one["confidence"] or 0.0 for one in found)
