"""cv2's numbers, so that either module's constants will do."""

from typing import Final

BORDER_CONSTANT: Final = 0
BORDER_REPLICATE: Final = 1
BORDER_REFLECT: Final = 2
BORDER_WRAP: Final = 3
BORDER_REFLECT_101: Final = 4
BORDER_REFLECT101: Final = BORDER_REFLECT_101
BORDER_DEFAULT: Final = BORDER_REFLECT_101
BORDER_RENORMALIZE: Final = 8
BORDER_ISOLATED: Final = 16

ALGO_HINT_DEFAULT: Final = 0
ALGO_HINT_ACCURATE: Final = 1
ALGO_HINT_APPROX: Final = 2

DEGREE_AUTO: Final = 0
