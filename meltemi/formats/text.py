"""Bytes to text, whatever the editor or spreadsheet that saved them."""

import codecs
import locale
import re
import unicodedata

from meltemi.base.errors import InputError
from meltemi.base.source import Source

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [f"cp{number}" for number in (1252, 1254, 1250, 1251, 1253, 1257, 1255, 1256, 932, 936)]
# A name is too short to guess from. Where the machine has one of these pages, the file was most likely saved in it.
_TELLING_PAGES = {*_CODE_PAGES, "cp874", "cp949", "cp950"} - {"cp1252"}
# A table has too few words for statistics, but an alphabet that holds all its letters is good evidence.
_ALPHABETS = (
    ("cp1254", "çğıöşüâîûÇĞİÖŞÜÂÎÛ"),
    ("cp1252", "àáâãäåæçèéêëìíîïñòóôõöøœùúûüßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØŒÙÚÛÜ"),
)
# The everyday characters of a double-byte page. All of Korean's are also Chinese's, so Korean is tried first.
_DOUBLE_BYTE = (
    ("cp949", rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]"),
    ("cp936", rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]"),
    ("cp932", rb"[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]"),
)
# In Windows's Greek and Cyrillic pages: capitals, or small letters after at most one capital.
_ALPHABETIC_WORD = re.compile(rb"[\xc0-\xdf]+|[\xc0-\xdf]?[\xdc-\xff]+|[\x91-\x97]+")
_SAMPLE_BYTES = 65536
_MOST_STRAYS = 0.3  # of the characters outside ASCII; our assumption
_MOST_ZEROS = 0.02  # of a text's characters; our assumption


def decode(source: Source, encoding: str | None = None, key: str | None = None) -> str:
    """Return the text of a file, without byte-order mark and with ``\\n`` for every line end.

    ``encoding`` is needed only where the guess of a legacy code page garbles names: numbers are the
    same in all of them. ``key`` is the case key that holds it, for messages.
    """
    stated = marked_encoding(source.data) or encoding
    chosen = stated or guess_encoding(source.data)
    try:
        text = source.data.decode(chosen, "replace" if chosen == "utf-8" and not stated else "strict")
    except LookupError:
        raise InputError(
            f"{source.name}: {chosen!r} is not an encoding; use one such as 'utf-8' or 'cp1254'", key=key
        ) from None
    except UnicodeError as error:
        line = source.data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(
            f"{source.name}, line {line}: this is not {chosen} text; save the file as UTF-8", key=key
        ) from None
    # DOS ended a file with Ctrl-Z, and some programs pad files and fields with zero bytes.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if text.count("\x00") > _MOST_ZEROS * len(text):
        raise InputError(f"{source.name} is a binary file; a text file was expected")
    text = text.replace("\x00", "")
    return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text)


def marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark declares, if there is one."""
    return next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)


def guess_encoding(data: bytes) -> str:
    """Return the likeliest encoding: a Unicode one if the bytes allow it, else a Windows code page."""
    if marked := marked_encoding(data):
        return marked
    start = data[:_SAMPLE_BYTES]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if not _is_mostly_utf8(start):
            return _guess_code_page(data)
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    """Say whether the faults are a few stray bytes, which should not garble every other letter."""
    foreign = re.findall(r"[^\x00-\x7f]", data.decode("utf-8", errors="replace"))
    return foreign.count("\ufffd") < _MOST_STRAYS * len(foreign)


def _guess_code_page(data: bytes) -> str:
    foreign = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    if (page := locale.getencoding()) in _TELLING_PAGES and _decodes(data, page):
        return page
    if double := _double_byte_page(foreign):
        return double
    # Greek and Cyrillic words are wholly outside ASCII; Latin ones never have five such letters in a row.
    if not re.search(rb"[\xc0-\xff]{5}", foreign):
        for page, alphabet in _ALPHABETS:
            signs = set(foreign.decode(page, errors="replace"))
            letters = {sign for sign in signs if sign.isalpha() and not sign.isascii()} - set("ºµª")
            if letters <= set(alphabet) and "\ufffd" not in signs:
                return page
    from charset_normalizer import from_bytes

    best = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "latin-1"


def _double_byte_page(foreign: bytes) -> str | None:
    """Return the Chinese, Japanese or Korean page in which all is everyday characters, with two in a row."""
    if all(map(_ALPHABETIC_WORD.fullmatch, re.findall(rb"[\x80-\xff]+", foreign))):
        return None
    for page, character in _DOUBLE_BYTE:
        is_everyday = re.sub(character, b"", foreign).isascii()
        if is_everyday and re.search(b"(?:%b){2}" % character, foreign) and _decodes(foreign, page):
            return page
    return None


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeError:
        return False
    return True


def fold(label: str) -> str:
    """Return a label in lower case without accents or punctuation, to compare it with known names."""
    plain = unicodedata.normalize("NFKD", label.replace("ı", "i")).casefold()
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c))))
