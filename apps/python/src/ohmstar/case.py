"""The keys of the case that a snapshot carries."""

import re

import xarray as xr


def case_section(data: xr.Dataset, section: str) -> dict[str, str]:
    """Empty if the file is not Ohmstar's."""
    text = data.attrs.get("case", "")
    found = re.search(rf"^\[{section}\]\n(.*?)(^\[|\Z)", text, re.MULTILINE | re.DOTALL)
    return dict(re.findall(r"^(\w+) = (.*)$", found[1] if found else "", re.MULTILINE))
