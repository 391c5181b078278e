"""A payer's name as it is compared, however a bank or a customer spelt it."""

import re
from unicodedata import normalize

_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_SAME_SOUND = str.maketrans("ァィゥェォッャュョヮヵヶヰヱヲヂヅ", "アイウエオツヤユヨワカケイエオジズ")
# Banks write a legal form as an abbreviation, with a bracket on each side that faces the name.
_SHORT = "カ|ユ|メ|シ|ド|イ|ザイ|シヤ|シユウ|ガク|フク|トクヒ|ドク|ベン|ゼイ|ギヨ|シホウ|ロウム|株|有|同"
_LEGAL_FORM = re.compile(
    rf"\(({_SHORT})(\)|$)|^({_SHORT})\)"
    "|(カブシキ|ユウゲン|ゴウドウ|ゴウメイ|ゴウシ)[ガカ]イシヤ|(株式|有限|合同|合名|合資)会社"
    "|(イツパン|コウエキ)?(シヤダン|ザイダン)ホウジン"
    "|(イリヨウ|ガツコウ|シユウキヨウ|シヤカイフクシ|トクテイヒエイリカツドウ|ベンゴシ|ゼイリシ)ホウジン"
    "(シヤダン|ザイダン)?"
)
_CODE = re.compile("[A-Z0-9-]*[0-9][A-Z0-9-]*")
# What a statement has in place of a name.
_NO_NAME = re.compile("(振込|振替|入金|送金|利息|預金|口座|フリコミ|フリカエ|リソク|カド|ATM)*")


def name_key(name: str) -> str:
    """Without width, spaces, marks, small kana, long vowels, numbers and legal form. Empty for no name."""
    plain = normalize("NFKC", name.replace("゛", "ﾞ").replace("゜", "ﾟ")).upper()
    plain = _CODE.sub("", plain.translate(_KATAKANA).translate(_SAME_SOUND))
    plain = _LEGAL_FORM.sub("", "".join(plain.split()).strip("ー"))
    key = "".join(each for each in plain if each.isalnum() and each != "ー")
    return "" if _NO_NAME.fullmatch(key) else key
