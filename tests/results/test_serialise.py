from dataclasses import dataclass, field

from machinegen.results.serialise import serialised


@dataclass(frozen=True)
class Sample:
    class_: str
    gearbox: object
    drives: int = 1
    parts: dict = field(default_factory=dict)


def test_a_default_is_left_out_and_a_required_none_is_written():
    assert serialised(Sample("A1", None)) == {"class": "A1", "gearbox": None}


def test_nested_values_become_plain_data_in_the_order_of_the_fields():
    content = serialised(Sample("A1", (1, 2), drives=2, parts={"x": [Sample("B", 0)]}))
    assert list(content.items()) == [
        ("class", "A1"),
        ("gearbox", [1, 2]),
        ("drives", 2),
        ("parts", {"x": [{"class": "B", "gearbox": 0}]}),
    ]
