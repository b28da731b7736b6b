"""Usage: tensors.py [--update-docs]. torchvision, kornia and MONAI under the patch, gradients, and a loader."""

import contextlib
import functools
import random
import statistics
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import torch
from timing import Call, cpu_name, duration, median_seconds, publish, table
from torch.nn.functional import conv2d, pad
from torchvision.transforms import v2

import extbinomial as eb
from extbinomial.torch import gaussian_filter

ROUNDS = 9
BATCH = (8, 3, 256, 256)


def separable(image: torch.Tensor, kernel_size: list[int], sigma: list[float]) -> torch.Tensor:
    """What torchvision could do by itself."""
    x, y = kernel_size[0] // 2, kernel_size[1] // 2
    across, down = (
        torch.softmax(-(torch.arange(-r, r + 1) / s).square() / 2, 0) for r, s in ((x, sigma[0]), (y, sigma[1]))
    )
    channels = image.shape[-3]
    result = conv2d(pad(image.float(), [x, x, y, y], "reflect"), across.expand(channels, 1, 1, -1), groups=channels)
    result = conv2d(result, down[:, None].expand(channels, 1, -1, 1), groups=channels)
    return result if image.is_floating_point() else result.round_().to(image.dtype)


def made_separable(transform: Any) -> Any:
    usual = transform._call_kernel

    def call_kernel(functional: Any, *args: Any, **kwargs: Any) -> Any:
        is_blur = functional is v2.functional.gaussian_blur
        return separable(*args, **kwargs) if is_blur else usual(functional, *args, **kwargs)

    transform._call_kernel = call_kernel
    return transform


def just_below(sigma: float) -> float:
    """A new one, whose kernel is as long."""
    return sigma * random.uniform(0.99, 1)


def row(name: str, original: Call, by_conv2d: Call | None = None) -> list[str]:
    others = {"original": original} | ({"conv2d": by_conv2d} if by_conv2d else {})
    rounds = []
    for _ in range(ROUNDS):
        rounds.append(median_seconds(others, 1, 0.2))
        with eb.patch():
            original()
            rounds[-1] |= median_seconds({"ours": original}, 1, 0.2)
    times = {key: statistics.median(each[key] for each in rounds) for key in rounds[0]}

    def cell(key: str) -> str:
        return f"{duration(times[key])} ({times[key] / times['ours']:.0f}x)" if key in times else "the original is"

    return [name, cell("original"), cell("conv2d"), duration(times["ours"])]


def beside_originals() -> str:
    import kornia  # here, as the loader's workers load this file too
    from monai.transforms import GaussianSmooth

    crop, batch, volume = torch.rand(3, 224, 224), torch.rand(32, 3, 224, 224), torch.rand(1, 96, 96, 96)
    crop_bytes = (crop * 255).to(torch.uint8)
    leaf, gradient = torch.rand(BATCH, requires_grad=True), torch.rand(BATCH)

    def elastic(sigma: float, change: Callable[[Any], Any] = lambda same: same) -> Call:
        return lambda: change(v2.ElasticTransform(sigma=just_below(sigma)))(crop_bytes)

    def smooth(sigma: float) -> Call:
        return lambda: GaussianSmooth(just_below(sigma))(volume)

    def both_ways(blur: Callable[..., torch.Tensor]) -> Call:
        return lambda: torch.autograd.grad(blur(leaf, [11, 11], [random.uniform(0.1, 2)] * 2), leaf, gradient)

    blurs = v2.GaussianBlur(23), made_separable(v2.GaussianBlur(23))
    rows = [
        row("torchvision's `GaussianBlur(23)`, 3x224x224 uint8", *(functools.partial(b, crop_bytes) for b in blurs)),
        row("The same in float32", *(functools.partial(blur, crop) for blur in blurs)),
        row("Its whole `ElasticTransform`, uint8, sigma 5", elastic(5), elastic(5, made_separable)),
        row("The same at sigma 20", elastic(20), elastic(20, made_separable)),
        row(
            "kornia, 32x3x224x224, 23 taps",
            lambda: kornia.filters.gaussian_blur2d(batch, 23, (random.uniform(0.1, 2),) * 2),
        ),
        row(
            "The same with a sigma for each sample",
            lambda: kornia.filters.gaussian_blur2d(batch, 23, torch.empty(32, 1).uniform_(0.1, 2).expand(32, 2)),
        ),
        row("MONAI's `GaussianSmooth`, 96x96x96, sigma 1", smooth(1)),
        row("The same at sigma 3", smooth(3)),
        row(
            "torchvision forward and backward, 8x3x256x256, 11 taps",
            both_ways(v2.functional.gaussian_blur),
            both_ways(separable),
        ),
    ]
    return table(["", "The original", "With two separable `conv2d`", "Under `patch()`"], rows)


def backward_over_forward() -> str:
    leaf, gradient = torch.rand(BATCH, requires_grad=True), torch.rand(BATCH)

    def ratio(mode: str, sigma: float, order: int) -> str:
        forward = functools.partial(gaussian_filter, leaf, sigma, order, mode=mode, axes=(2, 3))
        backward = functools.partial(torch.autograd.grad, forward(), leaf, gradient, retain_graph=True)
        times = median_seconds({"forward": forward, "backward": backward}, ROUNDS)
        return f"{times['backward'] / times['forward']:.2f}"

    sigmas = 0.5, 1.25, 5, 30, 200
    rows = [
        [f"`{mode}`", *(f"{ratio(mode, sigma, 0)}; {ratio(mode, sigma, 1)}" for sigma in sigmas)]
        for mode in ("mirror", "reflect", "nearest", "constant", "wrap")
    ]
    return table(["Backward over forward", *(f"sigma {sigma}" for sigma in sigmas)], rows)


class TwoViews:
    """SimCLR's augmentation, of a photograph that is already decoded."""

    def __init__(self, blur: Any) -> None:
        self.photo = torch.randint(256, (3, 375, 500), dtype=torch.uint8)
        jitter = v2.RandomApply([v2.ColorJitter(0.8, 0.8, 0.8, 0.2)], 0.8)
        steps = [v2.RandomResizedCrop(224), v2.RandomHorizontalFlip(), jitter, v2.RandomGrayscale(0.2)]
        self.augment = v2.Compose([*steps, v2.RandomApply([blur], 0.5), v2.ToDtype(torch.float32, scale=True)])

    def __len__(self) -> int:
        return 320

    def __getitem__(self, index: int) -> tuple[torch.Tensor, torch.Tensor]:
        return self.augment(self.photo), self.augment(self.photo)


class SeparableBlur(v2.GaussianBlur):  # type: ignore[misc]
    def transform(self, inpt: Any, params: dict[str, Any]) -> Any:
        return separable(inpt, self.kernel_size, **params)


def loader_row(start_method: str) -> list[str]:
    """The workers' start is not timed."""
    loaders = []
    for blur, context in ((v2.GaussianBlur, None), (SeparableBlur, None), (v2.GaussianBlur, eb.patch)):
        dataset: Any = TwoViews(blur(23))
        options = {"num_workers": 2, "persistent_workers": True, "multiprocessing_context": start_method}
        loaders.append(torch.utils.data.DataLoader(dataset, 16, **options))
        with (context or contextlib.nullcontext)():
            list(loaders[-1])

    def rate(loader: Any) -> float:
        start = time.perf_counter()
        return sum(len(first) for first, _ in loader) / (time.perf_counter() - start)

    rates = [statistics.median(each) for each in zip(*([*map(rate, loaders)] for _ in range(3)), strict=True)]
    return [f"`{start_method}`", f"{rates[0]:.0f}", *(f"{each:.0f} ({each / rates[0]:.1f}x)" for each in rates[1:])]


def loaders() -> str:
    header = ["Samples a second, with 2 workers", "The original", "With two separable `conv2d`", "Under `patch()`"]
    return table(header, [loader_row("fork"), loader_row("spawn")])


def main() -> None:
    torch.set_num_threads(1)
    torch.manual_seed(1)
    random.seed(1)
    releases = ", ".join(f"{name} {version(name)}" for name in ("torch", "torchvision", "kornia", "monai"))
    machine = f"{cpu_name()}, back end {eb.getBackend()}, {releases}."
    parts = [machine, beside_originals(), backward_over_forward(), loaders()]
    publish("tensors", "\n\n".join(parts), "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
