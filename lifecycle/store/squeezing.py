"""Keeping texts that are alike, such as a plan's bills for a month, as their differences from one sample.

A squeezed text is a mark, the id of its sample, and base64 of zlib with that sample as the preset
dictionary. Its checksums show damage to either. Any other text stands as it is. Samples are never changed or
removed, and hold no personal data.
"""

import zlib
from binascii import a2b_base64, b2a_base64
from collections import defaultdict
from collections.abc import Callable, Sequence
from secrets import token_urlsafe

from sqlalchemy import Connection, select

from lifecycle.store import tables as t
from lifecycle.store.bulk import Block

_MARK = "\x02"  # no JSON starts with a control character, and no letter does
_ID_LENGTH = 12
_SAMPLES_KEPT = 1000
_sample = t.samples.c
_read: dict[str, bytes] = {}  # ids are random, so this holds for every book and outlives any rollback


def squeeze(
    connection: Connection,
    texts: Sequence[str],
    *,
    topics: Sequence[str],
    sample_like: Callable[[int], str],
    fewest: int = 1,
) -> tuple[list[str], Block]:
    """Texts with the same topic are alike. A new topic's sample is `sample_like` the first, by its place.

    Those of which there are not `fewest` alike are left as they are. The new samples are the caller's to
    store with the texts. Two writers may each add one for a topic, so that neither waits for the other.
    """
    places, squeezed = defaultdict(list), list(texts)
    for place, topic in enumerate(topics):
        places[topic].append(place)
    common = {topic: alike for topic, alike in places.items() if len(alike) >= fewest}
    if not common:
        return squeezed, Block.of(t.samples, [])
    query = select(_sample.topic, _sample.id).where(_sample.topic.in_(common))
    ids = {row.topic: row.id for row in connection.execute(query)}
    new = []
    for topic, alike in common.items():
        if id := ids.get(topic):
            sample = _sample_of(connection, id)
        else:
            id, text = token_urlsafe(_ID_LENGTH * 3 // 4), sample_like(alike[0])
            sample = text.encode()
            new.append({"id": id, "topic": topic, "text": text})
        # A window no larger than the sample and a text need, since each text starts with a copy of it.
        window = min(max((2 * len(sample)).bit_length(), 10), zlib.MAX_WBITS)
        primed = zlib.compressobj(wbits=window, memLevel=max(window - 9, 3), zdict=sample)
        for place in alike:
            packer = primed.copy()
            data = packer.compress(texts[place].encode()) + packer.flush()
            squeezed[place] = f"{_MARK}{id}{b2a_base64(data, newline=False).decode()}"
    return squeezed, Block.of(t.samples, new)


def restore(connection: Connection, stored: str) -> str:
    if not stored.startswith(_MARK):
        return stored
    id, data = stored[1 : 1 + _ID_LENGTH], stored[1 + _ID_LENGTH :]
    unpacker = zlib.decompressobj(zdict=_sample_of(connection, id))
    try:
        text = unpacker.decompress(a2b_base64(data))
    except zlib.error:
        text = b""
    if not unpacker.eof:
        raise ValueError("a stored text is damaged")
    return text.decode()


def _sample_of(connection: Connection, id: str) -> bytes:
    if (sample := _read.get(id)) is None:
        if (text := connection.scalar(select(_sample.text).where(_sample.id == id))) is None:
            raise ValueError(f"sample {id} of a stored text is missing")
        if len(_read) >= _SAMPLES_KEPT:
            _read.clear()
        sample = _read[id] = text.encode()
    return sample
