"""Proves the formulas of both pass orders with SymPy.

Each claim is written as the proposal or the documentation prints it. The truth comes from the
projective map alone, by solving and differentiating.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import sympy
from checks import Check, report
from sympy import Expr, Matrix

A, B, C, D, E, F, W, X, Y = sympy.symbols("A B C D E F W X Y", real=True)
x, y, u, v = sympy.symbols("x y u v", real=True)

PERSPECTIVE = Matrix([[A, C, X], [B, D, Y], [E, F, W]])
AFFINE = PERSPECTIVE.subs({E: 0, F: 0, W: 1})
TRANSPOSE = {A: B, C: D, X: Y, B: A, D: C, Y: X}

ZERO = sympy.Integer(0)
W_AT = E*x + F*y + W
K = A*(F*y + W) - E*(C*y + X)
NUKE_K = D*(E*x + W) - F*(B*x + Y)
DETERMINANT = A*D*W - A*F*Y - B*C*W + B*F*X + C*E*Y - D*E*X

# Name: the claim in perspective, and the claim for an affine matrix.
CLAIMS: dict[str, tuple[Expr, Expr]] = {
    "u(x)": ((A*x + C*y + X) / W_AT, A*x + C*y + X),
    "du/dx": (K / W_AT**2, A),
    "v(x)": ((B*x + D*y + Y) / W_AT, B*x + D*y + Y),
    "x(u)": ((u*(F*y + W) - C*y - X) / (A - E*u), (u - C*y - X) / A),
    "v(u)": ((B*(u*(F*y + W) - C*y - X) + (A - E*u)*(D*y + Y)) / K,
             B*(u - C*y - X) / A + D*y + Y),
    "dv/dy": ((A - E*u) * DETERMINANT / (E*(C*y + X) - A*(F*y + W))**2, (A*D - B*C) / A),
    "w(u)": (K / (A - E*u), sympy.Integer(1)),
    "du/dx dv/dy": (DETERMINANT / W_AT**3, A*D - B*C),
    "Nuke's y(v)": ((v*(E*x + W) - B*x - Y) / (D - F*v), (v - B*x - Y) / D),
    "Nuke's u(x)": ((C*(v*(E*x + W) - B*x - Y) + (D - F*v)*(A*x + X)) / NUKE_K,
                    C*(v - B*x - Y) / D + A*x + X),
    "Nuke's du/dx": ((D - F*v) * DETERMINANT / NUKE_K**2, (A*D - B*C) / D),
    "Nuke's dv/dy": (NUKE_K / W_AT**2, D),
    "Nuke's du/dx dv/dy": (DETERMINANT / W_AT**3, A*D - B*C),
}


def derive(matrix: Matrix, transposed: bool) -> dict[str, Expr]:
    uw, vw, w = matrix * Matrix([x, y, 1])
    u_at, v_at = (vw / w, uw / w) if transposed else (uw / w, vw / w)
    x_of_u, = sympy.solve(sympy.cancel((u_at - u) * w), x)
    y_of_v, = sympy.solve(sympy.cancel((v_at - v) * w), y)
    v_of_u = sympy.cancel(v_at.subs(x, x_of_u))
    u_of_v = sympy.cancel(u_at.subs(y, y_of_v))
    return {
        "u(x)": u_at,
        "du/dx": u_at.diff(x),
        "v(x)": v_at,
        "x(u)": x_of_u,
        "v(u)": v_of_u,
        "dv/dy": v_of_u.diff(y),
        "w(u)": w.subs(x, x_of_u),
        "du/dx dv/dy": u_at.diff(x) * v_of_u.diff(y).subs(u, u_at),
        "Nuke's y(v)": y_of_v,
        "Nuke's u(x)": u_of_v,
        "Nuke's du/dx": u_of_v.diff(x),
        "Nuke's dv/dy": v_at.diff(y),
        "Nuke's du/dx dv/dy": u_of_v.diff(x).subs(v, v_at) * v_at.diff(y),
    }


def leftover_terms(difference: Expr) -> int:
    """The terms in the numerator of a rational function: none if it is identically zero."""
    field = sympy.QQ.frac_field(A, B, C, D, E, F, W, X, Y, x, y, u, v)
    return len(field.from_sympy(difference).numer)


def identity(name: str, claim: Expr, truth: Expr) -> Check:
    return Check(name, leftover_terms(claim - truth), 0, "terms left")


def swapped(expression: Expr) -> Expr:
    return expression.subs(TRANSPOSE, simultaneous=True)


def prove(kind: str, matrix: Matrix) -> Iterator[Check]:
    affine = kind == "affine"
    plain, transposed = derive(matrix, False), derive(matrix, True)
    for name, claims in CLAIMS.items():
        yield identity(f"{kind}: {name}", claims[affine], plain[name])
        yield identity(f"{kind} transposed: {name}", swapped(claims[affine]), transposed[name])
    yield identity(f"{kind}: the determinant", A*D - B*C if affine else DETERMINANT, matrix.det())
    for name in "v(u)", "dv/dy":
        yield identity(f"{kind}: {name} is linear in u", ZERO, plain[name].diff(u, 2))

    # Each test compares two magnitudes, so it is right if their ratio is that of the derivatives.
    tested = B / A if affine else (B*(F*y + W) - E*(D*y + Y)) / K
    ratio = transposed["du/dx"] / plain["du/dx"]
    yield identity(f"{kind}: the transpose test", tested, ratio)
    yield identity(f"{kind}: that test is the same along a row", ZERO, ratio.diff(x))
    tested = C / D if affine else (C*(E*x + W) - F*(A*x + X)) / NUKE_K
    ratio = transposed["Nuke's dv/dy"] / plain["Nuke's dv/dy"]
    yield identity(f"{kind}: Nuke's transpose test", tested, ratio)

    wrong = CLAIMS["dv/dy"][affine].subs(B, -B)
    yield Check(f"{kind}: dv/dy with a wrong sign is not proved",
                int(leftover_terms(wrong - plain["dv/dy"]) == 0), 0, "proofs")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the result folder")
    results = parser.parse_args().results
    return report("symbolic", [*prove("perspective", PERSPECTIVE), *prove("affine", AFFINE)],
                  results)


if __name__ == "__main__":
    sys.exit(main())
