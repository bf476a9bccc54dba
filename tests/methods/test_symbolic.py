import json
import pickle
import random
from contextlib import suppress
from itertools import product

import pytest
import sympy

import exactif
from exactif import InputError, Model, Status, solve
from exactif.exact.scalars import scalar
from exactif.lp.certificate import CertificateError, sealed
from exactif.methods.symbolic.certificates import checked
from exactif.methods.symbolic.checker import Requirement
from exactif.methods.symbolic.conditions import conditions
from exactif.methods.symbolic.field import Field
from tests.command import run
from tests.counting import count, meets
from tests.methods.parametric.models import assert_attains, by_vertices, random_model

a, b = sympy.symbols("a b")
FORMULAS = [a, b, -a, a - b, a + 1, 2 - b, a * b, a**2, a * b - 1, 1 / a, b / (a - 1), a**2 + 1]
GRID = [
    dict(zip("ab", point, strict=True)) for point in product([-2, -1, 0, "1/2", 1, 3], repeat=2)
]


def symbolic(text, at):
    return solve(Model.parse(f"symbols a{', b' * ('b' in text)}\n{text}"), at=at)


def test_formulas_and_conditions():
    answer = symbolic("max a x + 4 y\n s.t. 4 x + 3 y <= b\n x + 3 y <= 6", "a=5,b=12")
    assert answer.variables == {"x": b / 3 - 2, "y": sympy.Rational(8, 3) - b / 9}
    assert answer.conditions == (a >= sympy.S(4) / 3, a <= sympy.S(16) / 3, b >= 6, b <= 24)
    assert answer.at(a=2, b=6).objective == 8
    assert answer.at(a=sympy.sqrt(2), b=6).objective == 8
    assert answer.at(a=6, b=6).status is answer.at(b=5).status is Status.UNDECIDED
    assert answer.at(b=6).conditions == answer.conditions[:2]
    with pytest.raises(InputError, match="does not depend on c"):
        answer.at(c=1)


def test_a_singular_basis_and_a_pole_are_excluded():
    answer = symbolic("max x\n s.t. a x + y = 1\n x + b y = 1\n free x, y", "a=2,b=3")
    assert answer.conditions == (sympy.Ne(a * b, 1),)
    assert answer.at(a=sympy.sqrt(2), b=1 / sympy.sqrt(2)).status is Status.UNDECIDED
    assert symbolic("max x\n s.t. x/a <= b/a", "a=1,b=1").at(a=0, b=1).status is Status.UNDECIDED


def test_no_optimum_at_the_reference_point():
    infeasible = symbolic("max x\n s.t. x >= a\n x <= b", "a=3,b=2")
    assert (infeasible.status, infeasible.objective) == (Status.INFEASIBLE, None)
    assert infeasible.conditions == (a > b,)
    unbounded = symbolic("max a x\n s.t. x >= b", "a=3,b=2")
    assert (unbounded.status, unbounded.conditions) == (Status.UNBOUNDED, (a > 0, b >= 0))


@pytest.mark.parametrize(
    ("text", "at", "message"),
    [
        ("max x\n s.t. a x <= b", None, "give a reference point, such as --at a=2,b=3"),
        ("max x\n s.t. a x <= b", "a=1", "line 3, column 7: no value is given for b"),
        ("max x\n s.t. a x <= 1", None, r"'parameter a in \[0, 1\]'"),
        ("max x\n s.t. a x <= b", "a=sqrt(2),b=1", "must be rational"),
        ("max x\n s.t. sqrt(a) x <= b", "a=4,b=1", "line 3.*polynomial in the symbols"),
        ("max x\n s.t. max(a, 1) x <= b", "a=4,b=1", "not a rational function of a, b"),
        ("max x\n s.t. x <= b/(1 + 1/a)", "a=0,b=1", "line 3.*divides by zero"),
    ],
)
def test_refusals(text, at, message):
    with pytest.raises(InputError, match=message):
        symbolic(text, at)


def test_the_command(tmp_path):
    options, saved = ("--at", "p=5,9,b=12", "--steps"), tmp_path / "out.json"
    assert run("solve", "examples/symbolic.iflp", *options, "--output", saved).code == 0
    answer = solve("examples/symbolic.iflp", at=options[1], steps=True)
    assert exactif.load_result(saved) == answer == pickle.loads(pickle.dumps(answer))
    assert [row.status for row in answer.evaluations] == [Status.OPTIMAL, Status.UNDECIDED]
    for format in "text", "latex", "markdown", "csv", "html":
        assert "Proved wherever" in exactif.render(answer, format)
    assert run("solve", "examples/symbolic.iflp").code == 2


def test_only_the_optimal_basis_of_the_true_status_passes_the_check():
    model = Model.parse("symbols a, b\n max a x + 4 y\n s.t. 4 x + 3 y <= b\n x + 3 y <= 6")
    document = json.loads(json.dumps(solve(model, at="a=5,b=12").certificate.to_document()))
    fields = {key: document[key] for key in ("kind", "model", "given")}
    lists, passed = ([], ["0"], ["1"], ["0", "1"], ["0", "0"], ["7"]), []
    for status, columns, rows, times in product(Status, lists, lists, (1, 2)):
        bases = [{"columns": columns, "rows": rows}] * times
        with suppress(CertificateError):
            proof = checked(model, sealed(**fields, status=status.value, bases=bases))
            passed.append((status, columns, rows, proof.solution.at(a=5, b=12).objective))
    assert passed == [(Status.OPTIMAL, ["0", "1"], ["0", "1"], sympy.Rational(46, 3))]


def crisp_at(model, point):
    try:
        return model.subs(point)
    except InputError:
        return None


def check_random_model(seed):
    rng = random.Random(seed)

    def coefficient():
        return scalar(rng.choice(FORMULAS if rng.random() < 0.3 else [-1, 0, 1, 1, 2]))

    model = random_model(rng, coefficient)
    points = [{name: point[name] for name in model.symbols} for point in rng.sample(GRID, 14)]
    reference = next((point for point in points if point and crisp_at(model, point)), None)
    if reference is None:
        return
    count("solved")
    answer = solve(model, at=reference)
    assert answer.at(reference).status is answer.status
    assert checked(model, answer.certificate.to_document()).solution.conditions == answer.conditions
    for point in points:
        if (there := answer.at(point)).status is not Status.UNDECIDED:
            assert (there.status, there.objective) == by_vertices(model.subs(point))
            assert_attains(model.subs(point), there)


@meets(solved=35, optimal=50)
def test_random_models_are_right_wherever_the_conditions_hold():
    for seed in range(50):
        check_random_model(seed)


def check_conditions(seed):
    rng, field = random.Random(seed), Field("ab")
    grid = [{a: sympy.S(point["a"]), b: sympy.S(point["b"])} for point in GRID]
    reference, wanted = {a: sympy.S(rng.choice([-2, 3])), b: sympy.S(rng.randint(-1, 1))}, []
    for _ in range(rng.randint(1, 4)):
        formula = sympy.cancel(rng.choice(FORMULAS) * rng.choice(FORMULAS) ** rng.randint(-1, 2))
        if (value := formula.subs(reference)).is_finite:
            wanted.append((formula, int(sympy.sign(value)) or rng.choice([-1, 0, 1])))
    found = conditions([Requirement(field.read(x), sign) for x, sign in wanted], field)
    for point in grid:
        values = [(formula.xreplace(point), sign) for formula, sign in wanted]
        expected = all(x.is_finite and sympy.sign(x) in (0, sign) for x, sign in values)
        assert all(condition.xreplace(point) for condition in found) == expected, point


@pytest.mark.parametrize("seed", range(60))
def test_simplified_conditions_have_the_same_solutions(seed):
    check_conditions(seed)
