"""Drop-in replacements for the least-squares functions of pyshtools, ducc0, healpy and dipy.

They have the peers' arguments, defaults, shapes and results, and need none of the peers. Unlike
the peers they raise `irfsht.UndeterminedError` when the samples do not determine the coefficients.
An option that cannot be honoured raises ValueError.
"""

from ._dipy import sf_to_sh
from ._ducc import pseudo_analysis_general
from ._healpy import map2alm_lsq
from ._shtools import SHExpandLSQ

__all__ = ["SHExpandLSQ", "map2alm_lsq", "pseudo_analysis_general", "sf_to_sh"]
