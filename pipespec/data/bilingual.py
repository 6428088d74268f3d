"""Words that come with their own translation, such as those of a rulebook."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Bilingual:
    en: str
    es: str

    def __str__(self) -> str:
        return self.en
