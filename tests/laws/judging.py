"""Holding lives against the laws, and cutting a broken life down to the steps that matter."""

import traceback
from dataclasses import replace

from tests.laws.laws import LAWS
from tests.laws.lives import Author, outline
from tests.laws.story import play

CRASH = 0  # stands beside the laws' numbers, for a life that could not be played to its end


def judge(life, tell=play):
    """The story of a life, and what each law that it breaks says of it."""
    try:
        story = tell(life)
        said = {number: list(law(story)) for number, law in LAWS.items()}
    except Exception:
        return None, {CRASH: [traceback.format_exc(limit=-4)]}
    return story, {number: sentences for number, sentences in said.items() if sentences}


def judge_seed(seed):
    life = outline(seed)
    return life, *judge(life, lambda life: Author(life).write())


def shrunk(life, law):
    """Drop steps, all but the opening, for as long as the life still breaks the law."""
    while True:
        length = len(life.steps)
        for place in range(length - 1, 0, -1):
            shorter = replace(life, steps=life.steps[:place] + life.steps[place + 1 :])
            if law in judge(shorter)[1]:
                life = shorter
        if len(life.steps) == length:
            return life


def report(life, law):
    short = shrunk(life, law)
    return "\n".join([f"law {law}:" if law else "crash:", *judge(short)[1].get(law, []), str(short)])
