"""PFDavg against table B.3 of IEC 61508-6, which is for a check once a year and a repair of 8 hours.

The table has two digits and halves β for detected failures, so it is matched to 6 % and no closer.
"""

import pytest
from books import results
from exact.truth import Truth
from products import Product, Row, sheet

# Needed units, all units, λD in 1/h, the detected share, β, and the table's entry.
TABLE = [
    (1, 1, 0.5e-6, 0, 0, 2.2e-3),
    (1, 1, 2.5e-6, 0.99, 0, 1.3e-4),
    (2, 2, 0.25e-6, 0.6, 0, 8.8e-4),
    (1, 2, 2.5e-6, 0, 0.02, 3.7e-4),
    (1, 2, 5e-6, 0, 0.1, 2.7e-3),
    (1, 2, 5e-6, 0.6, 0.02, 2.8e-4),
    (1, 2, 2.5e-6, 0.9, 0.2, 2.2e-4),
    (2, 3, 2.5e-6, 0, 0.02, 6.8e-4),
    (2, 3, 2.5e-6, 0.6, 0.1, 5.1e-4),
    (2, 3, 5e-6, 0.9, 0.02, 6.4e-5),
    (1, 3, 5e-6, 0, 0.02, 4.6e-4),
    (1, 3, 0.5e-6, 0.6, 0.02, 1.8e-5),
]
ENTRIES = [
    (Product((Row("А", "А", rate, 8, count, needed, beta=beta, hidden=1 - detected, check_period=8760),)), entry)
    for needed, count, rate, detected, beta, entry in TABLE
]


@pytest.mark.parametrize(("product", "entry"), ENTRIES)
def test_the_exact_chain_gives_the_entry(product, entry):
    assert Truth(product).down == pytest.approx(entry, rel=0.06)


@pytest.mark.parametrize(("product", "entry"), ENTRIES)
def test_the_program_gives_the_entry(product, entry):
    requirements = sheet("Требования", [{"Показатель": "PFDavg", "Значение": 0.01}])
    (answer,) = results(f"{product.workbook()}\n{requirements}")["requirements"]
    assert answer["value"] == pytest.approx(entry, rel=0.06)
