"""A kit's controls."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.names import check_name, folded


@dataclass(frozen=True)
class Control:
    """A known material that is run on every plate."""

    name: str
    expect: Call | None = None
    """Negative or positive; None for a blank or a calibrator."""
    wells: tuple[str, ...] = ()
    """The same on every plate. With none, the program places it."""
    internal_control: bool | None = None
    """Whether the internal control must amplify in it or must not; None if either will do."""
    is_mark: bool = False
    """One more well of a kit's control, which tells its plate from others. No formula uses it."""

    @property
    def title(self) -> str:
        """The name for a sheet or a sentence, where the two usual ones are written out."""
        is_usual = (self.name, self.expect) in (("NC", Call.NEGATIVE), ("PC", Call.POSITIVE))
        title = f"{str(self.expect).capitalize()} control" if is_usual else self.name
        return f"{title} (mark)" if self.is_mark else title


USUAL_CONTROLS = (Control("NC", Call.NEGATIVE), Control("PC", Call.POSITIVE))


def first_expecting(controls: Sequence[Control], call: Call) -> Control:
    """The kit's first negative or positive control, or else the usual one."""
    return next(each for each in (*controls, *USUAL_CONTROLS) if each.expect is call)


def check_controls(controls: Sequence[Control]) -> None:
    """Refuse controls that cannot be told apart, by name or by well."""
    for control in controls:
        try:
            check_name(control.name, "control")
        except BadInput as error:
            raise BadSetting("controls", error.headline, error.remedy) from error
        if control.name == OWN_VALUE:
            raise BadSetting(
                "controls",
                f"A control cannot be named {OWN_VALUE}: in a formula, that is the sample.",
                "Give it another name.",
            )
    names = Counter(folded(control.name) for control in controls)
    if twice := [control.name for control in controls if names[folded(control.name)] > 1]:
        raise BadSetting(
            "controls",
            f"Two controls are named {twice[0]}.",
            "Give one control both wells, or rename one.",
        )
    wells = Counter(well for control in controls for well in control.wells)
    if twice := [well for well, count in wells.items() if count > 1]:
        raise BadSetting(
            "controls", f"Two controls stand in the well {twice[0]}.", "Give each its own wells."
        )
