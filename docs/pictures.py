"""Renew the README's pictures, and those of the mills, the lathe and the router: `python docs/pictures.py`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, ImageOps
from render import render

import machinegen
from machinegen.core.tree import Machine

IMAGES = Path(__file__).parent / "images"
TILE, CAPTION, COLUMNS = (360, 330), 36, 6
ROW_HEIGHT, GAP = 560, 40
GALLERY = (
    *("gantry-mill", "moving-portal-mill", "high-rail-mill", "vertical-mill", "router", "lathe"),
    *("headstock", "linear-axis", "rotary-table", "milling-head", "speeder-head"),
)


def view(machine: Machine, side: str = "iso") -> Image.Image:
    return render(machine, None, [side], size=1400)


def save_row(name: str, pictures: Sequence[Image.Image]) -> None:
    scaled = [ImageOps.contain(picture, (2000, ROW_HEIGHT), Image.Resampling.LANCZOS) for picture in pictures]
    row, left = Image.new("RGB", (sum(each.width + GAP for each in scaled) - GAP, ROW_HEIGHT), "white"), 0
    for picture in scaled:
        row.paste(picture, (left, 0))
        left += picture.width + GAP
    row.save(IMAGES / f"{name}.png", optimize=True)


def save_gallery(pictures: dict[str, Image.Image]) -> None:
    rows = -(-len(pictures) // COLUMNS)
    sheet = Image.new("RGB", (COLUMNS * TILE[0], rows * (TILE[1] + CAPTION)), "white")
    for index, (example, picture) in enumerate(pictures.items()):
        row, column = divmod(index, COLUMNS)
        left, top = column * TILE[0], row * (TILE[1] + CAPTION)
        tile = ImageOps.pad(picture, (TILE[0] - 20, TILE[1]), Image.Resampling.LANCZOS, "white")
        sheet.paste(tile, (left + 10, top))
        middle = left + TILE[0] / 2, top + TILE[1] + CAPTION / 2
        ImageDraw.Draw(sheet).text(middle, example, "black", ImageFont.load_default(22), anchor="mm")
    sheet.save(IMAGES / "gallery.png", optimize=True)


def main() -> None:
    machines = {example: machinegen.design(example).machine for example in GALLERY}
    pictures = {example: view(machine) for example, machine in machines.items()}
    mill, lathe = machines["gantry-mill"], machines["lathe"]
    bare = view(replace(lathe, bodies={name: body for name, body in lathe.bodies.items() if name != "enclosure"}))
    save_row("gantry-mill", [pictures["gantry-mill"], view(mill, "rear")])
    render(mill, IMAGES / "gantry-mill-section.png", ["-y"], section=("y", 0.0), size=1100)
    save_row("lathe", [bare, pictures["lathe"]])
    save_row("vertical-mill", [pictures["vertical-mill"], view(machines["vertical-mill"], "rear")])
    save_row("router", [pictures["router"], view(machines["router"], "rear")])
    save_gallery(pictures | {"lathe": bare})


if __name__ == "__main__":
    main()
