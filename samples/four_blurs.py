"""Usage: four_blurs.py OUTPUT. Draws the README's picture from one of scikit-image's photographs."""

import sys

import numpy as np
from PIL import Image, ImageDraw
from skimage import data

import extbinomial as eb


def main() -> None:
    photo = np.asarray(data.coffee())
    y, x = np.indices(photo.shape[:2])
    table = np.hypot((x - 277) / 212, (y - 228) / 172) > 1
    table &= np.hypot((x - 291) / 122, (y - 114) / 100) > 1
    panels = {
        "the photograph": photo,
        "GaussianBlur": eb.GaussianBlur(photo, (0, 0), 8),
        "directionalBlur": eb.directionalBlur(photo, 16, 0.5, -30),
        "maskedBlur": eb.maskedBlur(photo, table, 12),
    }

    width, height, label_height = 300, 200, 26
    sheet = Image.new("RGB", (len(panels) * (width + 4) - 4, height + label_height), "white")
    for i, (label, pixels) in enumerate(panels.items()):
        sheet.paste(Image.fromarray(pixels).resize((width, height)), (i * (width + 4), 0))
        ImageDraw.Draw(sheet).text((i * (width + 4) + 4, height + 3), label, "black", font_size=17)
    sheet.save(sys.argv[1], quality=90)


if __name__ == "__main__":
    main()
