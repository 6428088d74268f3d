"""Equations set in HTML and CSS, so that they wrap, and can be searched and copied."""

from markupsafe import Markup, escape

from pipespec.record.notation import Notation

_UPRIGHT = ("π", "Re", "MAOP", "pH")


def _tall(inside: str) -> bool:
    return 'class="frac"' in inside


class HtmlNotation(Notation):
    stacks_fractions = True

    def symbol(self, symbol: str) -> str:
        base, _, subscript = symbol.partition("_")
        html = str(escape(base)) if base in _UPRIGHT else f"<i>{escape(base)}</i>"
        return html + (f"<sub>{escape(subscript)}</sub>" if subscript else "")

    def literal(self, text: str) -> str:
        return f'<span class="n">{escape(text)}</span>'

    def brackets(self, inside: str, opening: str = "(", closing: str = ")") -> str:
        if opening == "|":
            return f'<span class="bars">{inside}</span>'
        return f'<span class="fence">{inside}</span>' if _tall(inside) else f"({inside})"

    def fraction(self, top: str, bottom: str) -> str:
        return f'<span class="frac"><span class="top">{top}</span><span class="bottom">{bottom}</span></span>'

    def power(self, base: str, exponent: str) -> str:
        return f'{base}<sup class="high">{exponent}</sup>' if _tall(base) else f"{base}<sup>{exponent}</sup>"

    def root(self, inside: str) -> str:
        return f'<span class="root"><span>{inside}</span></span>'


def symbol(text: str) -> Markup:
    return Markup(HtmlNotation().symbol(text))
