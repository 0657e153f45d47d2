import re

import numba
import numpy as np
import pytest
from llvmlite import binding, ir

from nearcap.decoders._simd import INTEGERS, LANES, load, store, vector
from nearcap.decoders._simd.permutation import emitter
from nearcap.decoders._simd.words import on_words


@pytest.mark.parametrize("feature", ["", "+avx2", "+avx512f"])
@pytest.mark.parametrize(
    "triple", sorted({"x86_64-unknown-linux-gnu", binding.get_process_triple()})
)
def test_every_form_that_this_processor_can_run_permutes_alike(triple, feature):
    if feature not in numba.core.codegen.get_host_cpu_features():
        pytest.skip(f"this processor lacks {feature}")

    @numba.extending.intrinsic
    def permute(typing, value, sources):
        return vector(vector, vector), on_words(emitter(triple, feature))

    rows = np.random.default_rng(5).integers(0, 2**32, (3, LANES), np.uint32)
    step = numba.njit(lambda rows: store(rows, 2, permute(load(rows, 0), load(rows, 1))))
    step(rows.view(np.float32))
    np.testing.assert_array_equal(rows[2], rows[0, rows[1] % LANES])


@pytest.mark.parametrize("triple", ["aarch64-unknown-linux-gnu", "arm64-apple-darwin23.0.0"])
def test_arm64_permutes_with_four_table_lookups(triple):
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    try:
        machine = binding.Target.from_triple(triple).create_target_machine()
    except RuntimeError:
        pytest.skip("this llvmlite cannot compile for arm64")
    function = ir.Function(ir.Module(), ir.FunctionType(INTEGERS, [INTEGERS] * 2), "permute")
    builder = ir.IRBuilder(function.append_basic_block())
    builder.ret(emitter(triple, "")(builder, *function.args))
    assembly = machine.emit_assembly(binding.parse_assembly(str(function.module)))
    assert len(re.findall(r"\btbl\b", assembly)) == 4
    assert not re.search(r"\b(ldr|ld1|str)\b", assembly)  # no lane goes through memory
