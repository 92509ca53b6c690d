# Writes test/image/bitmaps.json. It needs Pillow, built with libtiff.
import base64
import io
import json
import pathlib

from PIL import Image

# 48 × 32: blue, with a red quarter at the top left.
picture = Image.new("RGB", (48, 32), "blue")
picture.paste("red", (0, 0, 24, 16))

VARIANTS = {
    "mono.bmp": ("1", {}),
    "palette.bmp": ("P", {}),
    "plain.tiff": ("1", {}),
    "strips.tiff": ("RGB", {"compression": "tiff_lzw", "strip_size": 1000}),
    "fax.tiff": ("1", {"compression": "group4"}),
    "photo.tiff": ("YCbCr", {"compression": "jpeg"}),
    "pages.tiff": ("RGB", {"compression": "tiff_adobe_deflate", "save_all": True, "append_images": [picture.reduce(2)]}),
}


def encode(name, mode, options):
    file = io.BytesIO()
    picture.convert(mode).save(file, name.split(".")[1], **options)
    return base64.b64encode(file.getvalue()).decode()


images = {name: encode(name, *variant) for name, variant in VARIANTS.items()}
target = pathlib.Path(__file__).parent.parent / "test/image/bitmaps.json"
target.write_text(json.dumps(images, indent=2) + "\n")
