"""Checks every #include under src/ against the table of layers in docs/architecture.md, and that forms are matched."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROW = re.compile(r"^\| `src/([a-z/]+/)` \|.*\| ([^|]*) \|$", re.MULTILINE)
INCLUDE = re.compile(r'^#\s*include\s+["<]([^">]+)[">]', re.MULTILINE)
# Outside libraries, by the folder of their headers and their name in the table.
LIBRARIES = {"opencv2/": "OpenCV", "xsimd/": "xsimd"}


def read_layers() -> dict[str, list[str]]:
    """Each layer's folder, and the starts of the paths that it may include."""
    layers = {}
    for folder, allowed in ROW.findall((ROOT / "docs/architecture.md").read_text()):
        own = ["core/" + name for name in re.findall(r"`([^`]+)`", allowed)]
        layers[folder] = [folder, *own, *(start for start, name in LIBRARIES.items() if name in allowed)]
    return layers


def faults_of(layers: dict[str, list[str]]) -> list[str]:
    faults = []
    unused = {(folder, start) for folder, allowed in layers.items() for start in allowed[1:]}
    for path in sorted((ROOT / "src").rglob("*.[ch]pp")):
        name = path.relative_to(ROOT / "src").as_posix()
        text = path.read_text()
        folder = next((folder for folder in layers if name.startswith(folder)), None)
        if folder is None:
            faults.append(f"src/{name} is in no layer")
            continue
        if name.startswith("core/") and re.search(r"\bcv::|\bCV_", re.sub(r"//.*", "", text)):
            faults.append(f"src/{name} names something of OpenCV's")
        if asked := re.search(r"\b(get_if|holds_alternative)\b", text):
            faults.append(f"src/{name} uses {asked[1]}, which a new form would pass by; use match()")
        for included in INCLUDE.findall(text):
            starts = [start for start in layers[folder] if included.startswith(start)]
            unused -= {(folder, start) for start in starts}
            is_standard = "/" not in included and not included.endswith(".hpp")
            if not starts and not is_standard and not included.startswith("sanitizer/"):
                faults.append(f"src/{name} may not include {included}")
    return faults + [f"src/{folder} does not include {start}" for folder, start in sorted(unused)]


if __name__ == "__main__":
    sys.exit("\n".join(faults_of(read_layers())) or None)
