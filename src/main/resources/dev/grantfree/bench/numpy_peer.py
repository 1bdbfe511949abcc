"""The outside peer: PSISTA, AMP and covariance detection as a careful NumPy user
would write them.

Single precision, SA formed once, no temporaries in the loop that can be avoided. The
folder given holds A, S, the gains G, Y and X as .npy files. Each line of standard input
is a job in JSON, and each is answered by a line with the time taken and the accuracy.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np


def load(path):
    array = np.load(path)
    single = np.complex64 if np.iscomplexobj(array) else np.float32
    return np.ascontiguousarray(array, dtype=single)


class Peer:
    """Signals are rows here, one for each antenna of each observation."""

    def __init__(self, folder):
        self.a = load(folder / "A.npy")
        self.s = load(folder / "S.npy").astype(self.a.dtype)
        self.sa = self.s @ self.a
        self.back = [m.conj() if np.iscomplexobj(m) else m for m in (self.a, self.sa)]
        self.gains = load(folder / "G.npy")[:, 0]
        self.pilots = np.ascontiguousarray(self.a.T)
        self.energies = np.sum(np.abs(self.a) ** 2, axis=0)
        self.matched = self.back[0] / self.energies
        self.y = np.ascontiguousarray(load(folder / "Y.npy").T)
        self.x = np.ascontiguousarray(load(folder / "X.npy").T)

    def psista(self, y, job):
        antennas = job["antennas"]
        systems = [(self.a, self.back[0], y), (self.sa, self.back[1], y @ self.s.T)]
        x = np.zeros((len(y), self.a.shape[1]), y.dtype)
        for t, (eta, level) in enumerate(zip(job["eta"], job["lambda"])):
            forward, back, target = systems[t % job["period"] != 0]
            r = target - x @ forward.T if t else target.copy()
            r *= eta
            parts = r.view(np.float32).reshape(len(y) // antennas, -1)
            theta = level * np.sqrt(np.einsum("ij,ij->i", parts, parts))[:, None]
            x += r @ back
            if np.iscomplexobj(x):
                rows = x.reshape(len(theta), antennas, -1)
                norm = np.sqrt((rows.real**2 + rows.imag**2).sum(axis=1))
                rows *= (1 - theta / np.maximum(norm, theta))[:, None]
            else:
                x -= np.minimum(np.maximum(x, -theta), theta)
        return x, None

    def amp(self, y, job):
        if np.iscomplexobj(y):
            slots = y.reshape(-1, job["antennas"], y.shape[1])
            found = [self.row_amp(slot, job) for slot in slots]
            return tuple(np.concatenate(part) for part in zip(*found))
        return self.real_amp(y, job), None

    def row_amp(self, y, job):
        """On whole complex rows. It damps, skips unlikely devices and stops as ours."""
        antennas, m = y.shape
        if antennas > m:
            # Y = QR loses nothing.
            rotation, y = np.linalg.qr(y)
        prior = np.float32(np.log(job["activity"] / (1 - job["activity"])))
        share = np.float32(0.7)
        z, v = y, y @ self.matched
        before, odds = np.inf, prior
        settled_move = min(0.03 * np.sqrt(job["activity"] * len(self.gains)), 0.3)
        for t in range(job["iterations"]):
            energy = np.vdot(z, z).real
            if energy > 1.05 * before:
                share = np.float32(max(0.7 * share, 0.2))
            steady, before, odds_before = (
                abs(before - energy) <= 3e-3 * energy,
                energy,
                odds,
            )
            precision = self.energies * (m * antennas / energy)
            parts = v.view(np.float32)
            squares = np.einsum("ij,ij->j", parts, parts)
            score = (squares[::2] + squares[1::2]) * precision / antennas
            snr = self.gains * precision
            weight = snr / (1 + snr)
            odds = antennas * (score * weight - np.log1p(snr)) + prior
            on = np.flatnonzero(odds > -4)
            chance = 1 / (1 + np.exp(-np.minimum(odds[on], 30)))
            factor = chance * weight[on]
            rows = v[:, on] * factor
            if steady:
                moves = np.tanh(odds / 2) - np.tanh(odds_before / 2)
                if abs(moves).max() <= 2 * settled_move:
                    break
            if t + 1 < job["iterations"]:
                slope = factor @ (1 + (1 - chance) * weight[on] * score[on]) / m
                step = share * (y - rows @ self.pilots[on] + slope * z)
                z = step + (1 - share) * z
                v *= 1 - share
                v += step @ self.matched
                v[:, on] += share * rows
        x = np.zeros((antennas, v.shape[1]), v.dtype)
        x[:, on] = rotation @ rows if antennas > m else rows
        return x, score[None]

    def covariance(self, y, job):
        """Coordinate descent in random order, with each power held within its gain."""
        rng = np.random.default_rng(1)
        scores = []
        for slot in y.reshape(-1, job["antennas"], y.shape[1]):
            sample = slot.T @ slot.conj() / len(slot)
            inverse = np.eye(len(sample), dtype=y.dtype) / np.float32(job["noise"])
            powers, asked = np.zeros((2, len(self.gains)))
            for _ in range(job["iterations"]):
                for j in rng.permutation(len(powers)):
                    u = inverse @ self.pilots[j]
                    q = float(np.vdot(self.pilots[j], u).real)
                    s = float(np.vdot(u, sample @ u).real)
                    asked[j] = max(powers[j] + (s - q) / (q * q), 0)
                    change = float(min(asked[j], self.gains[j]) - powers[j])
                    if change:
                        powers[j] += change
                        inverse -= (change / (1 + change * q) * u)[:, None] * u.conj()
            scores.append(asked / self.gains)
        return None, np.array(scores)

    def real_amp(self, y, job):
        """With the MMSE denoiser for real Bernoulli-Gaussian signals of unit power."""
        m, n = self.a.shape
        odds = (1 - job["activity"]) / job["activity"]
        x = np.zeros((len(y), n), y.dtype)
        z = y
        for t in range(job["iterations"]):
            noise = np.einsum("ij,ij->i", z, z)[:, None] / (m * m)
            weight = 1 / (1 + noise)
            v = (z / m) @ self.a
            v += x
            score = v * v
            score *= weight / noise
            # The limit keeps exp clear of subnormal numbers, which are slow.
            against = np.exp(np.maximum(score * -0.5, -60))
            against *= odds * np.sqrt(1 + 1 / noise)
            chance = 1 / (1 + against)
            x = chance * v
            x *= weight
            if t + 1 < job["iterations"]:
                score *= 1 - chance
                score += 1
                slope = weight * np.einsum("ij,ij->i", chance, score)[:, None] / m
                z = y - x @ self.a.T + slope * z
        return x

    def answer(self, job):
        recover = getattr(self, job["algorithm"])
        rows, step = job["count"] * job["antennas"], job["batch"] * job["antennas"]
        first = job["first"] * job["antennas"]
        y, truth = self.y[first : first + rows], self.x[first : first + rows]
        start = time.perf_counter_ns()
        found = [recover(y[i : i + step], job) for i in range(0, rows, step)]
        answer = {"nanos": time.perf_counter_ns() - start}
        signals, scores = zip(*found)
        if signals[0] is not None:
            error = np.linalg.norm(np.concatenate(signals) - truth)
            answer["nmse_db"] = float(20 * np.log10(error / np.linalg.norm(truth)))
        if scores[0] is not None:
            scores, sent = np.concatenate(scores), truth[:: job["antennas"]] != 0
            bar = np.quantile(scores[~sent], 1 - job["false_alarm"])
            answer["missed"] = float(np.mean(scores[sent] <= bar))
        return answer


def main():
    peer = Peer(Path(sys.argv[1]))
    print(json.dumps({"numpy": np.__version__}), flush=True)
    for line in sys.stdin:
        print(json.dumps(peer.answer(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
