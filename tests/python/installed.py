"""Checks an installed package with NumPy alone: installed.py [wheel]

With "wheel", every library that irfsht loads must also be one of its own, or the C library's.
"""

import re
import sys
from pathlib import Path

import numpy as np


def libraries():
    return set(re.findall(r"/\S+\.so\S*", Path("/proc/self/maps").read_text()))


def main():
    before = libraries()
    import irfsht

    loaded = libraries() - before
    theta, phi = irfsht.sample("random", 20_000)
    fit = irfsht.fit(np.cos(theta), lmax=40, theta=theta, phi=phi)
    expected = np.sqrt(4 * np.pi / 3) * (np.arange(41**2) == 2)
    np.testing.assert_allclose(fit.coefficients, expected, atol=1e-10)
    assert Path(irfsht.__file__).is_relative_to(sys.prefix), irfsht.__file__
    assert Path(irfsht.__file__).with_name("py.typed").exists()
    if sys.argv[1:] == ["wheel"]:
        ours = [path for path in loaded if re.search("blas|lapack|gsl|fftw|omp", path)]
        assert len(ours) >= 4 and all("/irfsht.libs/" in path for path in ours), ours


if __name__ == "__main__":
    main()
