import pytest

from cgt_gui.lab.spellings import alike_names

ALIKE = """Hill Farm|HillFarm, Hill Farm|Hill-Farm., Müller|Muller, Müller|Mueller, Ward 1|Ward 01,
    Hill Farm|Hil Farm, Hill Farm|Hill Fram, Hill Farm|Hall Farm, HILL FARM|HIL FARM, Ward 5|Wrad 5,
    Ott & Sons|Ott and Sons, St. Mary's|St Marys, Søgård|Sogard, Farm A|FarmA, Dale|Dales"""
APART = """Ward 1|Ward 2, Farm A|Farm B, FarmA|FarmB, Farm|Farm A, Ward 1|Ward 11, Ward 1A|Ward 1B,
    Ward II|Ward III, Pen 1-2|Pen 12, Barn East|Barn West, NICU|PICU, J Smith|K Smith, -|?, A|B,
    Hill Farm|Dale Farm, FARM A|FARM B, 1001|1002"""


@pytest.mark.parametrize(("listing", "count"), [(ALIKE, 1), (APART, 0)], ids=["alike", "apart"])
def test_two_spellings(listing, count):
    for pair in listing.split(","):
        assert len(alike_names([*pair.strip().split("|"), "", "Moor"])) == count, pair
