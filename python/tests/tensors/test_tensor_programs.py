"""Under PyTorch's transforms and compilers: ours work, and patched programs are what they are without us."""

import kornia
import pytest
import torch
from matrices import assert_promised, noise
from monai.networks.layers import GaussianFilter
from torch.fx.experimental.proxy_tensor import make_fx
from torchvision import transforms
from torchvision.transforms import v2

import extbinomial as eb
from extbinomial.torch import GaussianBlur, gaussian_blur, gaussian_filter

pytestmark = pytest.mark.filterwarnings("ignore::torch.jit.TracerWarning", "ignore:.*torch.jit")

BATCH = noise(3, 2, 8, 9)
OURS = {
    "filter": lambda x, sigma=1.5: gaussian_filter(x, (sigma, 1), (1, 0), mode=("nearest", "mirror"), axes=(2, 3)),
    "blur": lambda x, sigma=1.5: gaussian_blur(x, [5, 3], sigma),
}
THEIRS = {
    "v1": lambda x: transforms.functional.gaussian_blur(x, [5, 3]),
    "v2": lambda x: v2.functional.gaussian_blur(x, [5, 3]),
    "v2's kernel": lambda x: v2.functional.gaussian_blur_image(x, [5, 3]),
    "kornia": lambda x: kornia.filters.gaussian_blur2d(x, 3, (1.0, 2.0)),
    "monai": GaussianFilter(2, 1.0),
}
each_of_ours = pytest.mark.parametrize("function", OURS.values(), ids=OURS)


@pytest.fixture(autouse=True)
def forget_compiled_code():
    torch.compiler.reset()


class Module(torch.nn.Module):
    def __init__(self, function):
        super().__init__()
        self.function = function

    def forward(self, x):
        return self.function(x)


def loss_of(function):
    return lambda x: function(x).sin().sum()


def gradient_of(loss, source):
    leaf = source.clone().requires_grad_()
    return torch.autograd.grad(loss(leaf), leaf)[0]


@each_of_ours
def test_vmap_makes_one_call_of_the_batch(taken, function):
    stack = torch.stack([BATCH, 1 - BATCH], 3)
    result = torch.vmap(function, in_dims=3)(stack)
    assert len(taken) == 1
    assert_promised(result, torch.stack([function(BATCH), function(1 - BATCH)]))


@each_of_ours
def test_the_transforms_of_torch_func_compose(function):
    loss, small = loss_of(function), BATCH[:1, :1, :3, :4]
    assert_promised(torch.vmap(torch.func.grad(loss))(BATCH[:, None])[:, 0], gradient_of(loss, BATCH))
    assert_promised(torch.func.jvp(function, (BATCH,), (1 - BATCH,))[1], function(1 - BATCH))
    assert_promised(torch.func.hessian(loss)(small), torch.autograd.functional.hessian(loss, small))


@each_of_ours
def test_it_compiles_whole_with_its_gradient(function):
    def compiled(program):
        return torch.compile(program, fullgraph=True, backend="aot_eager")

    loss = loss_of(function)
    assert_promised(gradient_of(compiled(loss), BATCH), gradient_of(loss, BATCH))
    assert_promised(compiled(torch.vmap(torch.func.grad(loss)))(BATCH[:, None])[:, 0], gradient_of(loss, BATCH))
    assert_promised(compiled(lambda x: torch.func.jvp(function, (x,), (x,))[1])(BATCH), function(BATCH))


def test_the_default_compiler_keeps_channels_last():
    def program(x):
        return OURS["blur"](OURS["filter"](x))

    source = BATCH.contiguous(memory_format=torch.channels_last)
    result = torch.compile(program, fullgraph=True)(source)
    assert torch.equal(result, program(source)) and result.stride() == source.stride()


@each_of_ours
def test_a_changing_sigma_is_not_compiled_again_and_again(function):
    compiled = torch.compile(function, fullgraph=True, backend="aot_eager")
    with torch._dynamo.config.patch(recompile_limit=2):
        assert all(torch.equal(compiled(BATCH, i / 7), function(BATCH, i / 7)) for i in range(3, 9))


@each_of_ours
def test_it_runs_in_the_parts_that_the_compiler_leaves_out(function):
    recorded = make_fx(lambda x: function(x))(BATCH)  # it calls the operator itself
    left_out = torch.compiler.disable(recorded.forward, recursive=False)
    assert torch.equal(torch.compile(lambda x: left_out(x * 1), backend="eager")(BATCH), function(BATCH))


@each_of_ours
def test_it_can_be_traced_and_exported(function):
    other = 1 - BATCH
    programs = torch.jit.trace(function, other), torch.export.export(Module(function), (other,)).module()
    assert all(torch.equal(program(BATCH), function(BATCH)) for program in programs)


def graphs_of_compile(function):
    graphs = []
    torch.compiler.reset()
    result = torch.compile(function, backend=lambda graph, _: graphs.append(graph) or graph, fullgraph=True)(BATCH)
    return [[node.target for node in graph.graph.nodes if node.op.startswith("call")] for graph in graphs], result


def graph_of_export(function, strict):
    program = torch.export.export(Module(function), (BATCH,), strict=strict)
    return [node.target for node in program.graph.nodes if node.op.startswith("call")], program.module()(BATCH)


def graph_of_trace(function):
    program = torch.jit.trace(function, BATCH, check_trace=False)
    return [node.kind() for node in program.inlined_graph.nodes()], program(BATCH)


def graph_of_make_fx(function):
    program = make_fx(lambda x: function(x))(BATCH)
    return program.code, program(BATCH)


WAYS = {
    "compile": graphs_of_compile,
    "export": lambda function: graph_of_export(function, False),
    "strict export": lambda function: graph_of_export(function, True),
    "trace": graph_of_trace,
    "make_fx": graph_of_make_fx,
}


def outcome(way, function):
    try:
        graph, result = way(function)
        return graph, result.tolist()
    except RuntimeError as error:
        return type(error)


@pytest.mark.parametrize("name", THEIRS)
@pytest.mark.parametrize("way", WAYS)
def test_a_patched_program_has_the_graph_that_it_has_without_us(taken, way, name):
    expected = outcome(WAYS[way], THEIRS[name])
    assert isinstance(expected, tuple) or name in ("kornia", "monai")  # which look at values
    with eb.patch():
        assert outcome(WAYS[way], THEIRS[name]) == expected
    assert not taken


def test_a_compiled_program_with_graph_breaks_uses_the_original_throughout(taken):
    torch.manual_seed(1)
    expected = v2.GaussianBlur(5)(BATCH)
    torch.manual_seed(1)
    with eb.patch():
        assert torch.equal(torch.compile(v2.GaussianBlur(5), backend="eager")(BATCH), expected) and not taken


@pytest.mark.parametrize("kind", [transforms.GaussianBlur, v2.GaussianBlur, GaussianBlur])
def test_a_scripted_transform_is_torchvisions(taken, kind):
    with eb.patch():
        scripted = torch.jit.script(kind(5, 1.0))
        result = scripted(BATCH)
    assert torch.equal(result, transforms.functional.gaussian_blur(BATCH, 5, 1.0)) and not taken
    assert b"extbinomial" not in scripted.save_to_buffer()


@pytest.mark.parametrize("name", ["gaussian_blur", "gaussian_blur_image"])
def test_a_scripted_function_is_torchvisions(taken, name):
    with eb.patch():
        result = torch.jit.script(getattr(v2.functional, name))(BATCH, [5, 3])
    assert torch.equal(result, THEIRS["v2"](BATCH)) and not taken
