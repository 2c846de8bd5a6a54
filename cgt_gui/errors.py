"""The one family of errors for bad input. Any other exception is a bug."""


class BadInput(Exception):
    """Something that the user can mend: `headline` names the cause, `remedy` what to do."""

    def __init__(self, headline: str, remedy: str) -> None:
        super().__init__(headline, remedy)
        self.headline = headline
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.headline}\n{self.remedy}"

    @property
    def one_line(self) -> str:
        return f"{self.headline} {self.remedy}"


class BadSetting(BadInput):
    """A setting of an assay that cannot work. `key` is its name in an assay file."""

    def __init__(self, key: str, headline: str, remedy: str) -> None:
        super().__init__(headline, remedy)
        self.key = key
