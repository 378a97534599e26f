"""Print, as constraints for pip, the oldest release series of each dependency that is allowed."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path(__file__).parents[1].joinpath("pyproject.toml").read_text())["project"]
extras = (need for needs in project["optional-dependencies"].values() for need in needs)
for need in *project["dependencies"], *extras:
    if found := re.match(r"([\w-]+)>=([\d.]+)", need):
        series = found[2] if "." in found[2] else f"{found[2]}.0"
        print(f"{found[1]}=={series}.*")
