"""Hold each passage of a chapter to the cells beside it."""

import json
import re
from dataclasses import dataclass, field
from functools import cache

from .cells import Evidence, evidence
from .numerals import numbers, sentence
from .sums import equations

_SUMMARIES = ("## Takeaways", "## Symbols")


def _inside(number, spans):
    return any(start <= number.span[0] and number.span[1] <= end for start, end in spans)


def _as_typed_or_per_cent(values):
    return Evidence([*values, *(value.scaleb(-2) for value in values)])


def _assertion(text, number):
    """An assert that would vouch for a number, with the words that lead up to it as its message."""
    start, end = number.span
    words = re.search(r"(?:[A-Za-z]+ ){0,2}$", text[:start])[0] + text[start:end]
    digits = -number.value.as_tuple().exponent
    tested = f"round(COMPUTED, {digits})" if digits else "round(COMPUTED)"
    return f"assert {tested} == {number.value:f}, {json.dumps(words)}"


@dataclass
class Passage:
    """Some prose, and the evidence for its numbers."""

    text: str = ""
    evidence: Evidence = field(default_factory=Evidence)

    def faults(self):
        """A line for each number, sum or quotation that does not hold."""
        text, quoted = self.text, []
        for words, asserted in self.evidence.quotes.items():
            quoted += (places := [found.span() for found in re.finditer(re.escape(words), text)])
            if not places:
                yield (
                    f"an assert quotes «{words}», which the text no longer says. "
                    "Change the assert's message to the new words."
                )
            elif not all(map(_as_typed_or_per_cent(asserted).gives, numbers(words))):
                yield (
                    f"an assert quotes «{words}», but does not test each number in those words. "
                    "Test them all, or quote fewer words."
                )

        sums = dict(equations(text))
        for span in (span for span in sums if not sums[span]):
            yield f"this sum is wrong: {sentence(text, span)}"
        found = list(numbers(text))
        worked = Evidence([number.value for number in found if _inside(number, sums)])
        for number in found:
            if _inside(number, quoted):
                continue
            must_quote = number.is_threshold and number.value < 10
            if must_quote or not (self.evidence.gives(number) or worked.gives(number)):
                yield (
                    f"no code vouches for the number in: {sentence(text, number.span)}\n"
                    f"  If it is right, add this to a cell tagged remove-cell {self._place}:\n"
                    f"    {_assertion(text, number)}"
                )

    @property
    def _place(self):
        """Where the cells are that vouch for this passage."""
        if self.text.startswith(("## ", "**Exercise ")) and not self.text.startswith(_SUMMARIES):
            return "under “{}”".format(
                re.match(r"## .*|\*\*Exercise [\d.]*\d", self.text)[0][2:].strip()
            )
        return "in the section that finds it, and state the number there too"


def stated(passages):
    """The numbers that some passages give."""
    return [number.value for passage in passages for number in numbers(passage.text)]


def _split(path):
    """A notebook's sections and exercises, and the numbers in the model at its top."""
    passages, model = [Passage()], []
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            passages[-1].evidence |= evidence(cell)
            if not model and re.search(r"^(shop|P|EPSILON) = ", source, re.MULTILINE):
                model = evidence(cell).typed
        else:
            first, *later = re.split(r"^(?=## |\*\*Exercise )", source, flags=re.MULTILINE)
            passages[-1].text += f"\n\n{first}"
            passages += [Passage(text) for text in later]
    return passages, model


@cache
def chapter(path):
    """A notebook's passages, each with all that it may quote.

    That is its own cells, the model at the top, and any number of three or more digits that an
    earlier passage gave. The opening and the takeaways may repeat anything in the chapter.
    """
    (opening, *rest), earlier = _split(path)
    body = [passage for passage in rest if not passage.text.startswith(_SUMMARIES)]
    for passage in body:
        passage.evidence |= Evidence(earlier)
        earlier = earlier + [
            x for x in stated([passage]) if len(x.normalize().as_tuple().digits) > 2
        ]
    for summary in (opening, *(p for p in rest if p.text.startswith(_SUMMARIES))):
        summary.evidence |= Evidence(earlier + stated(body), stated(body))
    return [opening, *rest]
