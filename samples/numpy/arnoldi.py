"""The paper's algorithms in NumPy, speaking the protocol of docs/protocol.md.

    mvga check --without chosen-terms -- python3 arnoldi.py

With --misprint, the first column is all ones, as the paper prints it, and the check fails.
"""

import itertools
import json
import sys

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = tuple[int, ...]
MISPRINT = "--misprint" in sys.argv


def lowered(alpha: Index, axis: int) -> Index:
    return alpha[:axis] + (alpha[axis] - 1,) + alpha[axis + 1 :]


class Stacks:
    """Columns with a layer for each derivative that some operators need, at all their points."""

    def __init__(self, blocks: list[dict]) -> None:
        self.blocks = blocks
        self.x = np.vstack([block["points"] for block in blocks])
        wanted = {tuple(term["derivative"]) for block in blocks for term in block["operator"]}
        self.layers = sorted({below for alpha in wanted for below in itertools.product(*(range(k + 1) for k in alpha))})

    def one(self) -> Array:
        q = np.full((len(self.layers), len(self.x)), 1.0 if MISPRINT else 0.0)
        q[0] = 1
        return q

    def times_coordinate(self, u: int, q: Array) -> Array:
        """The product rule."""
        product = self.x[:, u] * q
        for k, alpha in enumerate(self.layers):
            if alpha[u] > 0:
                product[k] += alpha[u] * q[self.layers.index(lowered(alpha, u))]
        return product

    def rows(self, q: Array) -> Array:
        """Each operator at its own points."""
        parts = np.split(q, np.cumsum([len(block["points"]) for block in self.blocks]), axis=1)
        return np.concatenate(
            [
                sum(part[self.layers.index(tuple(term["derivative"]))] * term["coefficients"] for term in block["operator"])
                for block, part in zip(self.blocks, parts)
            ]
        )


class Fit:
    def __init__(self, terms: list[Index], conditions: list[dict]) -> None:
        # Each term is its last variable times an earlier term.
        axes = [max(axis for axis, power in enumerate(term) if power > 0) for term in terms[1:]]
        self.steps = [(u, terms.index(lowered(term, u))) for u, term in zip(axes, terms[1:])]

        # Algorithm 1.
        stacks = Stacks(conditions)
        w = np.concatenate([block["weights"] for block in conditions])
        q = np.zeros((len(terms), *stacks.one().shape))
        a = np.zeros((len(terms), len(w)))
        self.r = np.zeros((len(terms), len(terms)))
        for i in range(len(terms)):
            k = self.candidate(stacks, q, i)
            for _ in range(2):
                s = a[:i] @ (w * stacks.rows(k))
                k -= np.tensordot(s, q[:i], 1)
                self.r[:i, i] += s
            self.r[i, i] = np.linalg.norm(w * stacks.rows(k))
            q[i] = k / self.r[i, i]
            a[i] = w * stacks.rows(q[i])

        # c = Aᵀb, moved as little as will meet the exact rows.
        b = w * np.concatenate([block["data"] for block in conditions])
        exact = np.concatenate([[block["exact"]] * len(block["data"]) for block in conditions])
        self.c = a @ b
        if exact.any():
            sizes = np.linalg.norm(a.T[exact], axis=1)
            misses = b[exact] - a.T[exact] @ self.c
            self.c += np.linalg.lstsq(a.T[exact] / sizes[:, None], misses / sizes, rcond=None)[0]

    def candidate(self, stacks: Stacks, columns: Array, i: int) -> Array:
        if i == 0:
            return stacks.one()
        u, s = self.steps[i - 1]
        return stacks.times_coordinate(u, columns[s])

    def evaluate(self, block: dict) -> Array:
        """Algorithm 2."""
        stacks = Stacks([block])
        e = np.zeros((len(self.c), *stacks.one().shape))
        for i in range(len(self.c)):
            e[i] = (self.candidate(stacks, e, i) - np.tensordot(self.r[:i, i], e[:i], 1)) / self.r[i, i]
        return stacks.rows(np.tensordot(self.c, e, 1))


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        if request["request"] == "fit":
            fit = Fit([tuple(term) for term in request["terms"]], request["conditions"])
            answer = {"ok": True}
        else:
            answer = {"values": fit.evaluate(request).tolist()}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
