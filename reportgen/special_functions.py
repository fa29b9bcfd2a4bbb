"""The functions of `scipy.special`, loaded when one is first called.

Loading them takes a tenth of a second, and a product with no reserve and no spares calls none.
"""

from collections.abc import Callable
from typing import Any

import scipy


def _late(name: str) -> Callable[..., Any]:
    return lambda *arguments, **options: getattr(scipy.special, name)(*arguments, **options)


bdtr = _late("bdtr")
bdtrc = _late("bdtrc")
betainc = _late("betainc")
betaln = _late("betaln")
expit = _late("expit")
gammainc = _late("gammainc")
gammaincc = _late("gammaincc")
gammaincinv = _late("gammaincinv")
gammaln = _late("gammaln")
logsumexp = _late("logsumexp")
ndtr = _late("ndtr")
pdtr = _late("pdtr")
pdtrc = _late("pdtrc")
softmax = _late("softmax")
xlogy = _late("xlogy")
